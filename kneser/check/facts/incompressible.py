"""Whether closed vertex surfaces compress, as the reductions of their sides show it."""

from typing import Any

from ..core.cones import check_list
from ..core.reading import Steps
from ..core.triangulation import Triangulation, components
from ..core.values import array, require
from . import theorems
from .compression import compresses
from .equations import Equations
from .parts import check_part
from .reductions import Leaf
from .surfaces import Surface

# What may be shown of a closed leaf.
INCOMPRESSIBLE_SURFACE, NOT_HAKEN = "incompressible surface", "not Haken"


def incompressible_surface(leaf: Leaf, steps: Steps, coords: Any, ray: Any) -> Surface:
    """The surface of a ray, once the steps show that it, or its double, is incompressible."""
    surface = Surface.exhibited(leaf.piece, steps, coords, ray)
    require(surface.euler <= 0, "the surface is a sphere or a projective plane")
    sides = [compresses(Triangulation(table), steps) for table in components(surface.cut(steps))]
    shown = all(side is False for side in sides)
    require(shown, "a side is not shown to be incompressible")
    return surface


def compressed_list(leaf: Leaf, steps: Steps, rays: Any) -> list[int]:
    """The χ of every closed quad vertex surface, once each with χ ≤ 0 is shown to compress."""
    equations, eulers = Equations(leaf.piece), []
    for number, ray in enumerate(check_list(equations.cone("quad"), rays, steps)):
        surface = Surface(equations, "quad", ray)
        eulers.append(surface.euler)
        if surface.euler <= 0:
            with steps.step() as step:
                steps.show(leaf.piece, "quad", ray)
                check_part(steps, _require_compression, surface, number, steps)
                step.text = f"Cut along surface {number}, with χ = {surface.euler}: it compresses."
    steps.uses(theorems.QUADS)
    return eulers


def _require_compression(surface: Surface, number: int, steps: Steps) -> None:
    shown = False
    for table in components(surface.cut(steps)):
        if (items := steps.take_if("done")) is not None:  # this side shows nothing
            array(items, "the record", 0)
        elif compresses(Triangulation(table), steps):
            shown = True
    require(shown, f"surface {number} is not shown to compress")
