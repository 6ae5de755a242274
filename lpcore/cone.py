"""The one model of every hard question: a cone with "at most one of these" constraints."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Unpack

from kneser.common.arguments import integer, one_of
from kneser.common.errors import InvalidInput, SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.lpcore.model.cone_rows import ConeRows, SparseRows
from kneser.lpcore.model.matrices import Rows, column_indices, integer_row, integer_rows, listed
from kneser.lpcore.model.system import Point, sparse
from kneser.lpcore.polyhedra.rays import METHODS as METHODS
from kneser.lpcore.polyhedra.rays import Method as Method
from kneser.lpcore.polyhedra.rays import extreme_rays
from kneser.lpcore.tree.search import PointSearch


class Cone(ConeRows):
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

    __slots__ = ()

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
        self._columns, self._heights = width, (len(a), len(b))
        self._dense, self._sparse = (a, b), None
        self._exclusive = tuple(
            column_indices(group, f"exclusive group {g}", width)
            for g, group in enumerate(listed(exclusive, "exclusive"))
        )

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

    _rays = extreme_rays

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
        With the form ``minimise``, it is least among such integer points. A `SearchTimeout` then
        has the best point so far, or None, as its ``partial``.
        """
        form = None if positive is None else integer_row(positive, "positive", self._columns)
        required = column_indices(nonzero, "nonzero", self._columns)
        if form is None and not required:
            form = (1,) * self._columns
        with Run(**options) as run:
            if minimise is not None:
                objective = integer_row(minimise, "minimise", self._columns)
                return self._least_point(form, required, objective, run)
            search = PointSearch(self, None if form is None else [form], run, nonzero=required)
            search.advance()
            return search.hit[1] if search.hit else None

    def _least_point(
        self, positive: Point | None, nonzero: Sequence[int], objective: Point, run: Run
    ) -> Point | None:
        from kneser.lpcore.programs import Minimisation, Program, Range

        equations, inequalities = self._sparse_rows()
        ranges = [Range(row, 0) for row in inequalities]
        program = Program(
            self._columns,
            equations,
            ranges if positive is None else [*ranges, Range(sparse(positive), 1)],
            dict.fromkeys(nonzero, (1, math.inf)),
            [[(j,) for j in group] for group in self._exclusive],
            objective=sparse(objective),
        )
        search = Minimisation(program, run)
        try:
            search.advance()
        except SearchTimeout as error:
            error.partial = search.solution and search.solution.numerators
            raise
        return None if search.solution is None else search.solution.numerators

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
