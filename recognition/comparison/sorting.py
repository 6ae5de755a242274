"""Sorting a list of manifolds into classes, without comparing every pair.

Each manifold gets a `Profile`. Those split the list into `clusters`, and in most of these they also
settle every question. `classes` compares what is left.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import ceil, floor, inf
from typing import NamedTuple, Unpack

from kneser.common.errors import SearchTimeout, Undecided
from kneser.common.run import LPOptions, Run
from kneser.recognition.comparison.graphs import digest
from kneser.recognition.comparison.questions import PURPOSE, is_homeomorphic
from kneser.recognition.comparison.sides import Side
from kneser.recognition.decomposition.questions import root_of
from kneser.recognition.engine.subjects import exterior_of
from kneser.recognition.naming.exploration import handedness
from kneser.triangulation.triangulation import Triangulation

#: A profile gives volumes as multiples of one over this.
VOLUME_SCALE = 10**10


class Profile(NamedTuple):
    """What is proved of one manifold, in values that JSON holds. None stands for unknown.

    Attributes:
        outline: the number of boundary tori, and the homology.
        pieces: an invariant of the geometric decomposition.
        low, high: bounds on the volume.
        form: a triangulation, with its orientation if that counts. Equal forms are homeomorphic.
        is_canonical: two such forms that are not equal are not homeomorphic.
    """

    outline: str
    pieces: str | None
    low: int
    high: int | None
    form: str
    is_canonical: bool

    def differs_from(self, other: Profile) -> bool:
        """Whether the two manifolds are known not to be homeomorphic."""
        return (
            self.outline != other.outline
            or (self.pieces != other.pieces and None not in (self.pieces, other.pieces))
            or max(self.low, other.low) > min(_high(self), _high(other))
            or (self.is_canonical and other.is_canonical and self.form != other.form)
        )


def _high(profile: Profile) -> float:
    return inf if profile.high is None else profile.high


def profile_of(
    subject: object, *, oriented: bool, effort: int, **options: Unpack[LPOptions]
) -> Profile:
    """The profile of anything that `is_homeomorphic` takes."""
    with Run(**options) as run:
        side = Side(root_of(exterior_of(subject)[0], PURPOSE), effort, run)
        pieces, low, high, proven = None, 0, None, None
        if graph := side.graph:
            images = [graph] if oriented else [graph, graph.mirror]
            pieces = digest(min(sorted(image.colours) for image in images))
            volumes = [volume for k in graph.hyperbolic if (volume := side.geometry(k).volume)]
            low = floor(VOLUME_SCALE * sum(volume[0] for volume in volumes))
            if len(volumes) == len(graph.hyperbolic):
                high = ceil(VOLUME_SCALE * sum(volume[1] for volume in volumes))
            proven = side.geometry(0).canonical if side.is_hyperbolic else None
        t = (proven or side.explorer.canonical or side.explorer[0]).piece.t
        form = t.isosig()
        if oriented:
            form += f" {handedness(t, Triangulation.from_isosig(form))}"
    tori, group = side.outline
    return Profile(f"{tori}: {group}", pieces, low, high, form, proven is not None)


def clusters(profiles: Sequence[Profile]) -> Iterator[list[int]]:
    """Sets of indices, each in order, such that no two sets hold the same manifold."""
    unsure = {profile.outline for profile in profiles if profile.pieces is None}
    alike = defaultdict(list)
    for k, (outline, pieces, *_) in enumerate(profiles):
        alike[outline, None if outline in unsure else pieces].append(k)
    for members in alike.values():
        cluster: list[int] = []
        reach = 0.0
        for k in sorted(members, key=lambda k: profiles[k].low):
            if cluster and profiles[k].low > reach:
                yield sorted(cluster)
                cluster = []
            cluster.append(k)
            reach = max(reach, _high(profiles[k]))
        yield sorted(cluster)


class Place(NamedTuple):
    """The ``first`` member of a manifold's class. ``doubts`` has the first member of each earlier
    class from which it could not be told apart."""

    first: int
    doubts: list[int]


def classes(profiles: Sequence[Profile], is_same: Callable[[int, int], bool | None]) -> list[Place]:
    """Place each manifold in turn. ``is_same`` takes two indices, and gives None if undecided."""
    places: list[Place] = []
    by_form: dict[str, Place] = {}
    members: dict[int, list[Profile]] = {}
    for k, profile in enumerate(profiles):
        if profile.form not in by_form:
            place, doubts = None, []
            for first, known in members.items():
                if any(map(profile.differs_from, known)):
                    continue
                if answer := is_same(first, k):
                    place = places[first]
                    break
                doubts += [first] * (answer is None)
            by_form[profile.form] = place or Place(k, doubts)
            members.setdefault(by_form[profile.form].first, []).append(profile)
        places.append(by_form[profile.form])
    return places


def compared(
    a: object, b: object, *, oriented: bool, effort: int, **options: Unpack[LPOptions]
) -> bool | None:
    """`is_homeomorphic`, or None if its effort or its time runs out."""
    try:
        return is_homeomorphic(a, b, oriented=oriented, effort=effort, **options)
    except (Undecided, SearchTimeout):
        return None
