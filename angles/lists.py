"""Lists of vertex, taut and veering angle structures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Unpack

from kneser.angles._equations import colours, curved_vertex
from kneser.angles.equations import load_valid, plain_cone, taut_cone, veering_cone
from kneser.angles.sorting import sorted_structures
from kneser.angles.structure import AngleStructure
from kneser.common.run import LPOptions, Run, one_of
from kneser.lpcore.choices import stream_choices
from kneser.lpcore.cone import METHODS, Method
from kneser.triangulation.triangulation import Triangulation

#: The tree's time is nearly in proportion to the list; beyond this many tetrahedra, that of the
#: double description method is not.
DOUBLE_DESCRIPTION_SIZE = 10

#: Up to this many tetrahedra, testing each taut structure costs less than stating the clashes.
FILTER_SIZE = 9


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
        if method == "auto" and t.size > DOUBLE_DESCRIPTION_SIZE:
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
    t, double = load_valid(t), _by_double_description(method)
    with Run(**options) as run:
        return sorted_structures(t, _taut_vectors(t, double, run), run)


def iter_taut_structures(
    t: object, *, method: Method = "auto", **options: Unpack[LPOptions]
) -> Iterator[AngleStructure]:
    """The same structures as `taut_structures`, as they are found, without keeping them."""
    triangulation, double, run = load_valid(t), _by_double_description(method), Run(**options)

    def stream() -> Iterator[AngleStructure]:
        with run:
            for vector in _taut_vectors(triangulation, double, run):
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
    t, double = load_valid(t), _by_double_description(method)
    with Run(**options) as run:
        if not t.is_orientable or curved_vertex(t) >= 0:
            return []
        if double:
            return sorted_structures(t, veering_cone(t)._rays(method, run), run)
        if t.size > FILTER_SIZE:
            return sorted_structures(t, stream_choices(veering_cone(t), run), run)
        taut = stream_choices(taut_cone(t), run)
        return sorted_structures(t, [x for x in taut if colours(t, x) is not None], run)


def _by_double_description(method: Method) -> bool:
    return method != "auto" and one_of(method, METHODS, "method") != "tree"


def _taut_vectors(t: Triangulation, double: bool, run: Run) -> Iterable[Sequence[int]]:
    if curved_vertex(t) >= 0:
        return ()
    cone = taut_cone(t)
    return cone._rays("double-description", run) if double else stream_choices(cone, run)
