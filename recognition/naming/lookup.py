"""Finding a triangulation in SnapPy's censuses, by isomorphism.

The databases do not hold canonical signatures. So SQL first picks the rows with the right size,
cusps and homology, and only those are decoded. What has been decoded is kept for later calls.
"""

from __future__ import annotations

import importlib.util
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from kneser.common.run import Run
from kneser.recognition.naming.exploration import handedness
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.formats import censuses, signatures
from kneser.triangulation.manifolds.forms import Listed, Oriented
from kneser.triangulation.moves.simplify import scramble, simplify
from kneser.triangulation.triangulation import Triangulation

#: The tables, by orientability. Those of links hold larger triangulations than the censuses.
CUSPED = {True: "orientable_cusped_census", False: "nonorientable_cusped_census"}
ROLFSEN = "link_exteriors"
LINKS = (ROLFSEN, "HT_links")
CLOSED = {True: "orientable_closed_census", False: "nonorientable_closed_census"}

#: Every link gets its Hoste–Thistlethwaite name. Rolfsen's table only lends its triangulations.
ROLFSEN_NAMES = Path(__file__).with_name("rolfsen_names.tsv")

#: No closed hyperbolic manifold has fewer tetrahedra, and no entry of `CUSPED` has more.
SMALLEST_CLOSED, LARGEST_CUSPED = 9, 10

#: A closed manifold is stored as a filling. It is indexed by so many simplifications of that.
VARIANTS = 4


class _Filling(NamedTuple):
    """A closed census manifold, and one of its triangulations in the form's orientation."""

    form: Listed
    t: Triangulation


_cusped: dict[tuple[str, int, int, AbelianGroup], dict[str, str]] = {}
_closed: dict[tuple[str, AbelianGroup], dict[str, _Filling]] = {}


def is_installed(*packages: str) -> bool:
    return all(importlib.util.find_spec(package) is not None for package in packages)


def find_cusped(
    t: Triangulation, homology: AbelianGroup, tables: Iterable[str], run: Run
) -> tuple[Oriented, str] | None:
    """The entry that is isomorphic to an ideal triangulation, and the table that holds it."""
    for table in tables:
        key = table, t.size, len(t.boundary_components), homology
        if key not in _cusped:
            index = {}
            for name, text in _members(table, homology, tets=key[1], cusps=key[2]):
                run.tick()
                if shown := _rolfsen_names().get(name) if table == ROLFSEN else name:
                    index[Triangulation.from_isosig(text.partition("_")[0]).isosig()] = shown
            _cusped[key] = index
        if _cusped[key] and (found := _cusped[key].get(signature := t.isosig())):
            return Oriented(Listed(found, signature)), table
    return None


def find_closed(t: Triangulation, homology: AbelianGroup, run: Run) -> tuple[Oriented, str] | None:
    """Likewise for a closed triangulation. Only SnapPy can read the slopes in these tables."""
    table = CLOSED[t.is_orientable]
    if (table, homology) not in _closed:
        index: dict[str, _Filling] = {}
        for name, text in _members(table, homology):
            index |= _fillings(name, text, run)
        _closed[table, homology] = index
    filling = _closed[table, homology].get(t.isosig())
    if filling is None:
        return None
    return Oriented(filling.form, handedness(t, filling.t) if t.is_orientable else 0), table


@cache
def _rolfsen_names() -> dict[str, str]:
    _, *lines = ROLFSEN_NAMES.read_text(encoding="utf-8").splitlines()
    return dict(line.split("\t") for line in lines)


def _members(table: str, homology: AbelianGroup, **columns: int) -> Iterable[tuple[str, str]]:
    census = next(census for census in censuses.CENSUSES if census.table == table)
    return censuses.entries(
        census, betti=homology.rank, torsion=str(list(homology.torsion)), **columns
    )


def _fillings(name: str, text: str, run: Run) -> dict[str, _Filling]:
    """A closed manifold is oriented as in the census, however its filling is triangulated."""
    filled = signatures.read(text)
    form = Listed(name, filled.isosig())
    if filled.is_orientable and handedness(filled, form.triangulation()) < 0:
        form = replace(form, mirrored=True)
    t = form.triangulation()
    variants = [t]
    for seed in range(VARIANTS):
        variants.append(simplify(scramble(variants[-1], t.size, seed), run, seed=seed))
    return {variant.isosig(): _Filling(form, variant) for variant in variants}
