from kneser.triangulation.markings.seams import Cap
from kneser.triangulation.triangulation import Triangulation

def crush(g: Triangulation, quads: tuple[int, ...]) -> Triangulation: ...

class Cutter:
    def __init__(
        self, g: Triangulation, weights: tuple[int, ...], points: int, tracing: bool
    ) -> None: ...
    @property
    def signs(self) -> list[int]:
        """For each new tetrahedron, 1 if it is oriented like the old one that holds it, or -1."""
    @property
    def faces_made(self) -> list[tuple[int, int]]:
        """Pairs of an old face 4t + f and a new face that lies in it."""
    @property
    def caps(self) -> list[Cap]:
        """The new faces that lie in the two copies of the surface."""
    @property
    def corners(self) -> list[tuple[int, int, int, int, dict[int, int], list[int]]]:
        """Items (t, v, u, k, near, whole): corner v of old t is corner k of new u. ``near`` takes
        u's other corners to nearby corners of t, and ``whole`` lists those that are old corners."""
    def cut(self) -> Triangulation: ...
