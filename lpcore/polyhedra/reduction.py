"""From a point of a cone to an extreme ray of its face, by exact linear algebra alone."""

from __future__ import annotations

from collections.abc import Sequence

from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import Point, null_basis
from kneser.lpcore.solvers._solver import primitive


def reduce_to_ray(cone: ConeRows, point: Sequence[int], form: Sequence[int], run: Run) -> Point:
    """A primitive extreme ray on which the form is positive, in the least face that holds a point
    on which it is positive.

    While the face has dimension 2 or more, it has a direction along which the form is constant.
    Moving that way or back, until a coordinate reaches 0, gives a point of a smaller face.
    """
    system = cone._system()
    x = [*point, *(_dot(row, point) for row in cone.inequalities), 0]
    support = [j for j, value in enumerate(x) if value]  # only these coordinates are carried
    x, form = [x[j] for j in support], [form[j] for j in support if j < len(form)]
    basis = null_basis([system.by_column[j] for j in support], range(len(support)))
    while len(basis) > 1:
        run.tick()
        u, v = basis[:2]
        direction = _cancel(u, v, _dot(form, u), _dot(form, v)) if _dot(form, v) else v
        if min(direction) >= 0:
            direction = [-value for value in direction]
        stop = -1
        for j, step in enumerate(direction):
            if step < 0 and (stop < 0 or x[j] * direction[stop] > x[stop] * step):
                stop = j
        x = _cancel(x, direction, -x[stop], -direction[stop])
        for j in range(len(x)):
            pivot = None if x[j] else next((w for w in basis if w[j]), None)
            if pivot is not None:
                basis = [_cancel(w, pivot, w[j], pivot[j]) for w in basis if w is not pivot]
    entries = dict(zip(support, x, strict=True))
    return primitive([entries.get(j, 0) for j in range(cone._columns)])


def _dot(form: Sequence[int], x: Sequence[int]) -> int:
    return sum([a * b for a, b in zip(form, x, strict=False) if b])


def _cancel(u: list[int], v: list[int], a: int, b: int) -> list[int]:
    """b u - a v, made primitive."""
    return list(primitive([b * p - a * q for p, q in zip(u, v, strict=True)]))
