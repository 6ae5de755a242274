"""Generate the table of norms and fibring for SnapPy's orientable census, up to 7 tetrahedra.

    python scripts/census_norms.py [FILE]

It needs the package ``snappy_manifolds``, and takes a few minutes. A manifold is fibred if some
class is. The norm is that of the generator, and is left blank where b₁ > 1. Cells that the file
already has are kept, so a run that was stopped carries on; delete the file to start afresh.
"""

import argparse
import csv
from collections.abc import Iterator
from pathlib import Path

import kneser
from kneser.common.atomic import atomic_write

TABLE = Path(__file__).resolve().parents[1] / "docs" / "census-norms.tsv"
COLUMNS = "name", "norm", "fibred"

#: The letter, the digits and the length of the censuses of up to 5, of 6 and of 7 tetrahedra.
CENSUSES = ("m", 3, 415), ("s", 3, 962), ("v", 4, 3552)


def manifolds() -> Iterator[tuple[str, kneser.Triangulation]]:
    for letter, digits, length in CENSUSES:
        for name in (f"{letter}{i:0{digits}}" for i in range(length)):
            if (t := kneser.load(name)).is_orientable:
                yield name, t


def fill(row: dict[str, str], t: kneser.Triangulation) -> None:
    """Compute the cells that a row lacks."""
    has_generator = t.homology().rank == 1
    if has_generator and not row.get("norm"):
        row["norm"] = str(kneser.thurston_norm(t))
    if not row.get("fibred"):
        fibred = kneser.is_fibred(t) if has_generator else kneser.norm_ball(t).fibred_faces
        row["fibred"] = "yes" if fibred else "no"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", nargs="?", type=Path, default=TABLE)
    path = parser.parse_args().file
    lines = path.read_text("utf-8").splitlines() if path.exists() else []
    rows = {row["name"]: row for row in csv.DictReader(lines, delimiter="\t")}
    try:
        for name, t in manifolds():
            fill(rows.setdefault(name, {"name": name}), t)
    finally:
        cells = ([rows[name].get(column, "") for column in COLUMNS] for name in sorted(rows))
        with atomic_write(path) as file:
            file.write("".join("\t".join(line) + "\n" for line in (COLUMNS, *cells)).encode())


if __name__ == "__main__":
    main()
