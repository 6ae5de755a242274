"""The data of a cone, without its searches."""

from __future__ import annotations

from typing import Self

from kneser.lpcore.model.matrices import Rows
from kneser.lpcore.model.system import SparseRow, System, sparse

SparseRows = tuple[tuple[SparseRow, ...], tuple[SparseRow, ...]]


class ConeRows:
    """The rows and groups of a `kneser.lpcore.Cone`, which is all that the layers below it read."""

    __slots__ = ("_columns", "_dense", "_exclusive", "_heights", "_sparse")

    _columns: int
    _exclusive: Rows
    _heights: tuple[int, int]  # the numbers of equations and of inequalities
    _dense: tuple[Rows, Rows] | None  # either form of the rows is made from the other on demand
    _sparse: SparseRows | None

    @classmethod
    def _trusted(cls, equations: Rows, exclusive: Rows, inequalities: Rows, columns: int) -> Self:
        """A cone from tuples of tuples of ``int``, unchecked."""
        cone = object.__new__(cls)
        cone._columns, cone._exclusive = columns, exclusive
        cone._heights = len(equations), len(inequalities)
        cone._dense, cone._sparse = (equations, inequalities), None
        return cone

    @classmethod
    def _trusted_sparse(cls, rows: SparseRows, exclusive: Rows, columns: int) -> Self:
        """A cone from sparse equations and inequalities, unchecked."""
        cone = object.__new__(cls)
        cone._columns, cone._exclusive = columns, exclusive
        cone._heights = len(rows[0]), len(rows[1])
        cone._dense, cone._sparse = None, rows
        return cone

    def _dense_rows(self) -> tuple[Rows, Rows]:
        if self._dense is None:
            a, b = (tuple(map(self._spread, rows)) for rows in self._sparse_rows())
            self._dense = a, b
        return self._dense

    def _spread(self, row: SparseRow) -> tuple[int, ...]:
        entries = [0] * self._columns
        for j, value in row:
            entries[j] = value
        return tuple(entries)

    def _sparse_rows(self) -> SparseRows:
        if self._sparse is None:
            self._sparse = tuple(map(sparse, self.equations)), tuple(map(sparse, self.inequalities))
        return self._sparse

    @property
    def _variables(self) -> int:
        """The columns, a slack for each inequality, and one for a form."""
        return self._columns + self._heights[1] + 1

    def _system(self, form: SparseRow | None = None) -> System:
        return System(*self._sparse_rows(), form, self._columns)

    @property
    def equations(self) -> Rows:
        """The rows of A."""
        return (self._dense or self._dense_rows())[0]

    @property
    def inequalities(self) -> Rows:
        """The rows of B."""
        return (self._dense or self._dense_rows())[1]

    @property
    def exclusive(self) -> Rows:
        """The groups, each in increasing order."""
        return self._exclusive

    @property
    def columns(self) -> int:
        """The number of variables."""
        return self._columns
