"""What the two programs for the oriented surfaces in a class have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

from kneser.lpcore.programs import Program, Range, SparseRow
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation


@dataclass(eq=False)
class Model(ABC):
    """A program whose solutions include a taut surface, with its −χ and its weight as forms."""

    t: Triangulation
    program: Program
    complexity: SparseRow
    weight: SparseRow

    def relaxation(self) -> Program:
        """The linear program, with −χ as its objective."""
        return replace(self.program, objective=self.complexity).relaxed()

    def bounding(self, target: int) -> Program:
        """The program for the solutions with −χ at most ``target``."""
        ranges = *self.program.ranges, Range(self.complexity, high=target)
        return replace(self.program, ranges=ranges)

    def finding(self, target: int) -> Program:
        """The same solutions, with the weight as the objective.

        The lightest point of the linear program is nearly always whole, admissible and embedded.
        """
        return replace(self.bounding(target), objective=self.weight)

    @abstractmethod
    def surface(self, point: Sequence[int]) -> NormalSurface:
        """The embedded surface with the discs of a solution. It need not be orientable."""
