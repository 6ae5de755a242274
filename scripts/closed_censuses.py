"""Generate the tables of minimal triangulations of closed prime manifolds that Kneser ships.

    python scripts/closed_censuses.py [TETRAHEDRA] [FOLDER]

Each candidate from `kneser.census` is named by `kneser.identify`, in order of size. It is minimal
if its manifold has not come up with fewer tetrahedra. That is sound because, in the families that
occur, different names are different manifolds. A candidate without a name stops the script.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import kneser
from kneser.common.atomic import atomic_write
from kneser.triangulation.formats.tables import DATA

FORMAT = "# Kneser census table, format 1"

#: RP² × S¹ has this many tetrahedra. Beyond it, two-sided projective planes are left out.
LAST_PROJECTIVE_SIZE = 3

BUDGET = 200_000


def minimal_triangulations(largest: int, *, orientable: bool) -> Iterator[tuple[str, str]]:
    """Names and signatures, by size, then by name and signature."""
    complexity: dict[kneser.Manifold, int] = {}
    for size in range(1, largest + 1):
        rows = []
        prune = "prime" if size <= LAST_PROJECTIVE_SIZE else "p2-irreducible"
        for t in kneser.census(size, orientable=orientable, finite=True, prune=prune):
            manifold = kneser.identify(t, budget=BUDGET)
            if manifold is None:
                raise SystemExit(f"{t.isosig()} was not identified")
            if len(manifold.summands) == 1 and complexity.setdefault(manifold, size) == size:
                rows.append((manifold.name, t.isosig()))
        yield from sorted(rows)


def table(largest: int, *, orientable: bool) -> str:
    """The text of a table."""
    kind = "orientable" if orientable else "non-orientable"
    title = f"# Minimal triangulations of closed prime {kind} manifolds, to {largest} tetrahedra"
    rows = map("\t".join, minimal_triangulations(largest, orientable=orientable))
    return "\n".join([FORMAT, title, "name\tisosig", *rows, ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tetrahedra", type=int, nargs="?", default=8)
    parser.add_argument("folder", type=Path, nargs="?", default=DATA)
    args = parser.parse_args()
    for name, orientable in ("closed_orientable", True), ("closed_nonorientable", False):
        text = table(args.tetrahedra, orientable=orientable)
        with atomic_write(args.folder / f"{name}.tsv") as file:
            file.write(text.encode())


if __name__ == "__main__":
    main()
