"""Connected normal surfaces."""

from typing import Any

from ..core.algebra import dot
from ..core.reading import Steps
from ..core.triangulation import Table, Triangulation
from ..core.values import Vector, choice, require
from . import theorems
from .equations import Equations, arcs
from .surgery import SPARE_DISCS, cut


class Surface:
    """The compact surface of an admissible primitive extreme ray.

    It is connected: the vectors of its components would lie in the ray's face, so be whole
    multiples of it. In quad coordinates vertex links escape this, and so none is added.
    """

    def __init__(self, equations: Equations, coords: str, ray: Vector) -> None:
        self.piece = equations.piece
        self.vector = equations.complete(ray) if coords == "quad" else ray
        self.euler = dot(equations.euler, self.vector)
        self.has_quad = any(entry for j, entry in enumerate(self.vector) if j % 7 > 3)

    @classmethod
    def parse(cls, piece: Triangulation, coords: Any, value: Any) -> "Surface":
        """A surface that is not a vertex link."""
        equations = Equations(piece)
        cone = equations.cone(choice(coords, "a surface's coordinates", ("quad", "standard")))
        surface = cls(equations, coords, cone.ray(value))
        require(surface.has_quad, "the surface is a vertex link")
        return surface

    @classmethod
    def exhibited(cls, piece: Triangulation, steps: Steps, coords: Any, value: Any) -> "Surface":
        """`parse`, for the surface that the present step is about."""
        surface = cls.parse(piece, coords, value)
        steps.show(piece, coords, value)
        if coords == "quad":
            steps.uses(theorems.QUADS)
        return surface

    def has_boundary(self) -> bool:
        sides = ((t, v, f) for t, f in self.piece.unglued for v in range(4) if v != f)
        return any(dot(arcs(*side), self.vector) for side in sides)

    def name(self) -> str:
        """What a surface with χ > 0 is."""
        return (
            "sphere" if self.euler == 2 else "disc" if self.has_boundary() else "projective plane"
        )

    def cut(self, steps: Steps) -> Table:
        """The piece cut along it."""
        steps.uses(theorems.CUTTING)
        steps.spend(sum(self.vector), "discs", SPARE_DISCS)
        return cut(self.piece, self.vector)

    def spoils_efficiency(self, steps: Steps) -> bool:
        """Whether it, or its double, is a non-trivial sphere or disc."""
        if not self.has_quad or self.euler < 1:
            return False
        if self.euler == 2 or self.has_boundary() or self.piece.is_orientable:
            return True
        # A projective plane. It is one-sided if cutting along it adds one boundary component.
        after = Triangulation(self.cut(steps))
        return len(after.boundary) == len(self.piece.boundary) + 1
