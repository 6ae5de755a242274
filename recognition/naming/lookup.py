"""Finding a hyperbolic manifold in SnapPy's censuses, by isomorphism.

Volume and homology pick the few rows that could be it, and prove nothing. Moves are then made on
both sides, until a triangulation of the manifold is one of theirs.
"""

from __future__ import annotations

import importlib.util
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from kneser.angles.enclosure import Bounds
from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.landmarks import Explorer, meetings
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.naming.exploration import explore, handedness
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.formats import censuses, signatures
from kneser.triangulation.manifolds.forms import Listed, Oriented
from kneser.triangulation.triangulation import Triangulation

#: How many triangulations each search looks at by default.
BUDGET = 5000

#: The tables, the preferred first, by whether a manifold is closed and whether it is orientable.
TABLES = {
    (False, True): ("orientable_cusped_census", "HT_links"),
    (False, False): ("nonorientable_cusped_census",),
    (True, True): ("orientable_closed_census",),
    (True, False): ("nonorientable_closed_census",),
}

#: The volumes in the tables are far more accurate than this.
TOLERANCE = 1e-6


class Entry(NamedTuple):
    """A manifold's name in a table, and two isomorphic triangulations that prove it.

    ``t`` has the orientation and the curves of the manifold, and ``model`` those of the entry.
    If it ``is_drilled``, each is the complement of a loop, and their meridians correspond.
    """

    name: Oriented
    table: str
    t: Triangulation
    model: Triangulation
    is_drilled: bool = False


def is_installed(*packages: str) -> bool:
    return all(importlib.util.find_spec(package) is not None for package in packages)


def listed(kind: type[Listed], name: str, t: Triangulation, sign: int = 1) -> Listed:
    """The form whose standard orientation is that of ``t``, or the other if the sign is -1."""
    form = kind(name, t.isosig())
    mirrored = t.is_orientable and handedness(t, form.triangulation()) * sign < 0
    return kind(name, form.signature, mirrored)


def find(
    t: Triangulation, volume: Bounds, budget: int, run: Run, *, curves: bool = False
) -> Entry | None:
    """The entry for a closed or ideal triangulation, with peripheral curves if they are asked for.

    Only SnapPy can read those, and the closed tables, which hold fillings.
    """
    if not is_installed("snappy_manifolds", *["snappy"] * (t.is_closed or curves)):
        return None
    t = t if curves else t._with_curves(None)
    tables = TABLES[t.is_closed, t.is_orientable]
    searches = [_meetings(t, volume, table, run) for table in tables]
    for steps in budget // 10 + 1, budget - budget // 10:
        for search in searches:
            if (entry := next(filter(None, islice(search, steps)), None)) is not None:
                return entry
    return None


def _meetings(t: Triangulation, volume: Bounds, table: str, run: Run) -> Iterator[Entry | None]:
    """None for each triangulation of ``t`` that is looked at, until one is an entry's."""
    census = next(census for census in censuses.CENSUSES if census.table == table)
    group, cusps = homology(t, run=run), len(t.boundary_components)
    rows = censuses.entries(
        census,
        volume=(float(volume[0]) - TOLERANCE, float(volume[1]) + TOLERANCE),
        betti=group.rank,
        torsion=str(list(group.torsion)),
        **({"cusps": cusps} if cusps else {}),
    )
    unfilled = "(0,0)" * len(t.peripheral_curves or ())
    models = {
        name: signatures.read(text + unfilled)
        for name, text in list(islice(rows, tuning.MAX_LOOKUP_ROWS))
    }
    if not models:
        return
    search = _by_landmarks if t.is_orientable else _by_walks
    yield from search(t, models, table, run)


def _by_landmarks(
    t: Triangulation, models: dict[str, Triangulation], table: str, run: Run
) -> Iterator[Entry | None]:
    """The search that `is_homeomorphic` makes. Its work is counted as so many triangulations."""

    def explorer_of(root: Triangulation) -> Explorer:
        piece = MarkedPiece(root)
        piece.simplify(run, effort=0, grow=True)
        return Explorer(piece, run)

    ours, names = explorer_of(t), {explorer_of(model): name for name, model in models.items()}
    for step, (work, found) in enumerate(meetings([ours], [*names])):
        best = ours.canonical and ours.canonical.signature
        is_patient = not t.is_closed and step < tuning.LOOKUP_HEAD_START * (1 + len(names))
        if found and (not is_patient or found[0].pieces[0].t.isosig() == best):
            theirs, (own, model) = found[0].explorers[1], found[0].pieces
            name = names[theirs]
            sign = sum({meeting.sign for meeting in found if meeting.explorers[1] is theirs})
            form = Oriented(listed(Listed, name, models[name].orient()), sign)
            if t.is_closed:
                yield Entry(form, table, own.t, model.t, is_drilled=bool(own.labels))
            else:
                yield Entry(form, table, own.in_curves_of(t), model.in_curves_of(models[name]))
            return
        if best and all(other.canonical and other.canonical.signature != best for other in names):
            return
        yield from [None] * (1 + int(work) // tuning.LOOKUP_STEP)


def _by_walks(
    t: Triangulation, models: dict[str, Triangulation], table: str, run: Run
) -> Iterator[Entry | None]:
    """For a manifold that is not orientable, and so has no landmarks but small triangulations."""
    theirs = {model.isosig(): (name, model) for name, model in models.items()}
    walks = {name: explore(model, run) for name, model in models.items()}
    ours: dict[str, Triangulation] = {}
    for visit in explore(t, run):
        run.tick()
        fresh = []
        if visit is not None:
            fresh.append(signature := visit.t.isosig())
            ours[signature] = visit.t
        for name, walk in walks.items():
            if (other := next(walk)) is not None:
                fresh.append(signature := other.t.isosig())
                theirs.setdefault(signature, (name, other.t))
        if (met := next((s for s in fresh if s in ours and s in theirs), None)) is not None:
            name, model = theirs[met]
            yield Entry(Oriented(listed(Listed, name, models[name]), 0), table, ours[met], model)
            return
        yield None
