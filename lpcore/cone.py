"""The one model of every hard question: a cone with "at most one of these" constraints."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, Unpack

from kneser.common.arguments import integer, one_of
from kneser.common.errors import InvalidInput, SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.lpcore.model.matrices import Rows, column_indices, integer_row, integer_rows, listed
from kneser.lpcore.model.system import SparseRow, sparse
from kneser.lpcore.polyhedra import double_description
from kneser.lpcore.tree.search import Point, PointSearch, stream_rays
from kneser.lpcore.tree.symmetry import Symmetries, symmetric_rays

Method = Literal["auto", "tree", "double-description"]
METHODS = ("auto", "tree", "double-description")

SparseRows = tuple[tuple[SparseRow, ...], tuple[SparseRow, ...]]


class Cone:
    """The set {x ≥ 0 : Ax = 0, Bx ≥ 0, at most one non-zero x in each exclusive group}.

    ``equations`` (A) and ``inequalities`` (B) are rows of integers or fractions, or NumPy or SciPy
    matrices. Each row is stored times the least common multiple of its denominators. Groups are
    lists of columns, and may overlap. ``columns`` is needed only when there are no rows.

    >>> cone = Cone([[1, 1, -1, -1]], exclusive=[[0, 2]])
    >>> cone.rays()
    [(0, 1, 0, 1), (0, 1, 1, 0), (1, 0, 0, 1)]
    >>> cone.find(nonzero=[0, 2]) is None
    True
    """

    __slots__ = ("_columns", "_dense", "_exclusive", "_heights", "_sparse")

    _columns: int
    _exclusive: Rows
    _heights: tuple[int, int]  # the numbers of equations and of inequalities
    _dense: tuple[Rows, Rows] | None  # either form of the rows is made from the other on demand
    _sparse: SparseRows | None

    def __init__(
        self,
        equations: Any,
        exclusive: Iterable[Iterable[int]] = (),
        inequalities: Any = (),
        columns: int | None = None,
    ) -> None:
        width = None if columns is None else integer(columns, "columns", least=0)
        a, width = integer_rows(equations, "equations", width)
        b, width = integer_rows(inequalities, "inequalities", width)
        if width is None:
            raise InvalidInput("a cone without rows needs columns=, its number of variables")
        self._columns, self._heights, self._dense, self._sparse = (
            width,
            (len(a), len(b)),
            (a, b),
            None,
        )
        self._exclusive = tuple(
            column_indices(group, f"exclusive group {g}", width)
            for g, group in enumerate(listed(exclusive, "exclusive"))
        )

    @classmethod
    def _trusted(cls, equations: Rows, exclusive: Rows, inequalities: Rows, columns: int) -> Cone:
        """A cone from tuples of tuples of ``int``, unchecked."""
        cone = object.__new__(cls)
        cone._columns, cone._exclusive = columns, exclusive
        cone._heights = len(equations), len(inequalities)
        cone._dense, cone._sparse = (equations, inequalities), None
        return cone

    @classmethod
    def _trusted_sparse(cls, rows: SparseRows, exclusive: Rows, columns: int) -> Cone:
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

    def restrict(
        self, *, zero: Iterable[int] = (), equations: Any = (), inequalities: Any = ()
    ) -> Cone:
        """This cone with the ``zero`` variables held at 0, and with more rows."""
        held = column_indices(zero, "zero", self._columns)
        return Cone._trusted(
            self.equations
            + tuple(self._spread(((j, 1),)) for j in held)
            + integer_rows(equations, "equations", self._columns)[0],
            self._exclusive,
            self.inequalities + integer_rows(inequalities, "inequalities", self._columns)[0],
            self._columns,
        )

    def rays(self, *, method: Method = "auto", **options: Unpack[LPOptions]) -> list[Point]:
        """The extreme rays that obey the groups, as primitive integer vectors, sorted."""
        rays: list[Point] = []
        try:
            with Run(**options) as run:
                rays += self._rays(method, run)
        except SearchTimeout as error:
            error.partial = sorted(rays)
            raise
        return sorted(rays)

    def iter_rays(
        self, *, method: Method = "auto", **options: Unpack[LPOptions]
    ) -> Iterator[Point]:
        """The same rays as `rays`, each as soon as it is found."""
        run = Run(**options)
        one_of(method, METHODS, "method")

        def stream() -> Iterator[Point]:
            with run:
                yield from self._rays("tree" if method == "auto" else method, run)

        return stream()

    def _rays(
        self, method: Method, run: Run, symmetries: Symmetries | None = None
    ) -> Iterable[Point]:
        if one_of(method, METHODS, "method") == "double-description" or (
            method == "auto" and double_description.preferred(self, run)
        ):
            return double_description.rays(self, run)
        if symmetries and not run.audit:  # an audit promises that pplpy sees every ray
            return symmetric_rays(self, symmetries, run)
        return stream_rays(self, run)

    def find(
        self,
        *,
        positive: Sequence[Any] | None = None,
        nonzero: Iterable[int] = (),
        minimise: Sequence[Any] | None = None,
        **options: Unpack[LPOptions],
    ) -> Point | None:
        """A non-zero integer point, or None if there is none.

        The linear form ``positive`` is positive at it, and so are the variables in ``nonzero``.
        With the form ``minimise``, it is least among such integer points.
        """
        form = None if positive is None else integer_row(positive, "positive", self._columns)
        required = column_indices(nonzero, "nonzero", self._columns)
        if form is None and not required:
            form = (1,) * self._columns
        with Run(**options) as run:
            if minimise is not None:
                from kneser.lpcore.tree import optimise

                objective = integer_row(minimise, "minimise", self._columns)
                return optimise.minimise(
                    self, run, positive=form, nonzero=required, objective=objective
                )
            search = PointSearch(self, None if form is None else [form], run, nonzero=required)
            search.advance()
            return search.hit[1] if search.hit else None

    def hilbert_basis(self, **options: Unpack[LPOptions]) -> list[Point]:
        """The non-zero integer points that are not the sum of two others, sorted."""
        from kneser.lpcore.polyhedra import hilbert

        with Run(**options) as run:
            return hilbert.hilbert_basis(self, run)

    def maximal_faces(self, **options: Unpack[LPOptions]) -> list[tuple[Point, ...]]:
        """The largest faces that obey the groups, each as its sorted extreme rays, sorted."""
        from kneser.lpcore.polyhedra import faces

        with Run(**options) as run:
            return sorted(faces.maximal_faces(self, run))

    def _key(self) -> tuple[SparseRows, Rows, int]:
        return self._sparse_rows(), self._exclusive, self._columns

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Cone) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return Cone._trusted_sparse, self._key()

    def _facts(self) -> list[tuple[str, int]]:
        return [
            ("columns", self._columns),
            ("equations", self._heights[0]),
            ("inequalities", self._heights[1]),
            ("exclusive groups", len(self._exclusive)),
        ]

    def __repr__(self) -> str:
        return f"<Cone: {', '.join(f'{name} {count}' for name, count in self._facts())}>"

    def _repr_html_(self) -> str:
        from kneser.common.markup import card

        return card("Cone", self._facts())
