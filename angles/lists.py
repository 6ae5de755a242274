"""Lists of vertex, taut and veering angle structures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Unpack

from kneser.angles._backtracking import MAX_SIZE, small_taut_vectors
from kneser.angles._equations import colours, curved_vertex
from kneser.angles.equations import load_valid, plain_cone, taut_cone, veering_cone
from kneser.angles.sorting import sorted_structures
from kneser.angles.structure import AngleStructure
from kneser.common import tuning
from kneser.common.arguments import one_of
from kneser.common.run import LPOptions, Run
from kneser.lpcore.cone import METHODS, Cone, Method
from kneser.lpcore.searches import stream_choices
from kneser.triangulation.triangulation import Triangulation


def vertex_angle_structures(
    t: object, *, method: Method = "auto", **options: Unpack[LPOptions]
) -> list[AngleStructure]:
    """The vertices of the polytope of angle structures, sorted.

    Every angle structure is a weighted average of these. The taut structures are among them.
    ``method`` may be ``"tree"`` or ``"double-description"``, and never changes the list.

    >>> len(vertex_angle_structures("cPcbbbiht"))
    5
    """
    t = load_valid(t)
    one_of(method, METHODS, "method")
    with Run(**options) as run:
        if method == "auto" and t.size > tuning.ANGLE_DESCRIPTION_SIZE:
            method = "tree"
        rays = plain_cone(t)._rays(method, run) if curved_vertex(t) < 0 else ()
        return sorted_structures(t, rays, run)


def taut_structures(
    t: object, *, method: Method = "auto", **options: Unpack[LPOptions]
) -> list[AngleStructure]:
    """The angle structures whose angles are all 0 or π, sorted.

    They need not have a transverse direction; see `AngleStructure.coorientations`.

    >>> [s.isosig() for s in taut_structures("cPcbbbiht")]
    ['cPcbbbiht_01', 'cPcbbbiht_12', 'cPcbbbiht_01']
    """
    t, method = load_valid(t), one_of(method, METHODS, "method")
    with Run(**options) as run:
        return sorted_structures(t, _taut_vectors(t, method, run), run)


def iter_taut_structures(
    t: object, *, method: Method = "auto", **options: Unpack[LPOptions]
) -> Iterator[AngleStructure]:
    """The same structures as `taut_structures`, as they are found, without keeping them."""
    triangulation, run = load_valid(t), Run(**options)
    one_of(method, METHODS, "method")

    def stream() -> Iterator[AngleStructure]:
        with run:
            for vector in _taut_vectors(triangulation, method, run):
                yield AngleStructure._trusted(triangulation, vector)

    return stream()


def veering_structures(
    t: object, *, method: Method = "auto", **options: Unpack[LPOptions]
) -> list[AngleStructure]:
    """The taut structures that are veering, sorted. A non-orientable triangulation has none.

    The colours prune the search, so this is quick even where taut structures are countless.

    >>> veering_structures("cPcbbbiht")
    [<AngleStructure, veering: 0 1 0; 0 0 1>]
    """
    t, method = load_valid(t), one_of(method, METHODS, "method")
    with Run(**options) as run:
        if not t.is_orientable or curved_vertex(t) >= 0:
            return []
        small = _is_small(t, method, run)
        taut = _backtracked(t, run) if small else _choices(veering_cone(t), method, run)
        if small or t.has_boundary:
            taut = (x for x in taut if colours(t, x) is not None)
        return sorted_structures(t, taut, run)


def _is_small(t: Triangulation, method: Method, run: Run) -> bool:
    """Whether plain backtracking is the quickest way, and the caller has asked for no other."""
    return t.size <= MAX_SIZE and method == "auto" and run.is_automatic


def _taut_vectors(t: Triangulation, method: Method, run: Run) -> Iterable[Sequence[int]]:
    if curved_vertex(t) >= 0:
        return ()
    if not _is_small(t, method, run):
        return _choices(taut_cone(t), method, run)
    return _backtracked(t, run)


def _backtracked(t: Triangulation, run: Run) -> list[bytes]:
    run.tick()
    vectors = small_taut_vectors(t)
    run.found += len(vectors)
    return vectors


def _choices(cone: Cone, method: Method, run: Run) -> Iterable[Sequence[int]]:
    """The taut vectors of a cone in which the angles of each tetrahedron exclude one another."""
    return cone._rays(method, run) if method == "double-description" else stream_choices(cone, run)
