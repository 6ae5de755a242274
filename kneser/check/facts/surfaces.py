"""Connected normal surfaces."""

from typing import Any

from ..core.algebra import dot
from ..core.triangulation import Triangulation
from ..core.values import Vector, choice, require
from .equations import Equations, arcs
from .surgery import cut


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

    def spoils_efficiency(self) -> bool:
        """Whether it, or its double, is a non-trivial sphere or disc."""
        if not self.has_quad or self.euler < 1:
            return False
        sides = ((t, v, f) for t, f in self.piece.unglued for v in range(4) if v != f)
        if self.euler == 2 or any(dot(arcs(*side), self.vector) for side in sides):
            return True
        # A projective plane. It is one-sided if cutting along it adds one boundary component.
        return (
            self.piece.is_orientable
            or len(Triangulation(cut(self.piece, self.vector)).boundary)
            == len(self.piece.boundary) + 1
        )
