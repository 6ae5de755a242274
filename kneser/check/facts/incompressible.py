"""Whether closed vertex surfaces compress, as the reductions of their sides show it."""

from typing import Any

from ..core import theorems
from ..core.cones import check_list
from ..core.reading import Steps
from ..core.triangulation import Triangulation, components
from ..core.values import require
from . import surgery
from .compression import compresses
from .equations import Equations
from .reductions import Leaf
from .surfaces import Surface

# What may be shown of a closed leaf.
INCOMPRESSIBLE_SURFACE, NOT_HAKEN = "incompressible surface", "not Haken"


def _sides(surface: Surface, steps: Steps) -> list[bool | None]:
    """Cut along a surface, and say of each side whether its boundary compresses."""
    steps.uses(theorems.CUTTING)
    tables = components(surgery.cut(surface.piece, surface.vector))
    return [compresses(Triangulation(table), steps) for table in tables]


def incompressible_surface(leaf: Leaf, steps: Steps, coords: Any, ray: Any) -> Surface:
    """The surface of a ray, once the steps show that it, or its double, is incompressible."""
    surface = Surface.exhibited(leaf.piece, steps, coords, ray)
    require(surface.euler <= 0, "the surface is a sphere or a projective plane")
    shown = all(side is False for side in _sides(surface, steps))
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
                require(any(_sides(surface, steps)), f"surface {number} is not shown to compress")
                step.text = f"Cut along surface {number}, with χ = {surface.euler}: it compresses."
    steps.uses(theorems.QUADS)
    return eulers
