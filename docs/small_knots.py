"""Rewrite ``docs/small-knots.tsv``, which says of each prime knot of 13 crossings if it is small.

    python docs/small_knots.py DIRECTORY [--jobs N]

The progress goes to the directory: run it again to resume. So do the certificates of a seeded
sample. The diagrams come from the package ``database_knotinfo``, and the knots of fewer crossings
are compared with its values. Nothing is written unless every check succeeds.
"""

import argparse
import json
import random
from functools import partial
from pathlib import Path

import kneser as kn
from kneser.common.atomic import atomic_write

TABLE = Path(__file__).with_name("small-knots.tsv")
COLUMNS = "name", "small", "certificate"
CROSSINGS, SAMPLE, SEED = 13, 200, 0


def settle(directory: str, row: tuple[str, str, bool]) -> list[str]:
    """One line of the table, from a knot's name, its PD code, and whether it is in the sample."""
    name, code, is_sampled = row
    knot = kn.Link.from_pd(json.loads(code))
    is_small = kn.is_small(knot)
    if is_sampled:
        path = Path(directory, f"{name}.cert")
        kn.prove("small", knot, label=name, seed=1).save(path)
        if kn.verify(path).answer != is_small:
            raise ValueError("the certificate proves the other answer")
    return [name, "yes" if is_small else "no", "checked" if is_sampled else "none"]


def main() -> None:
    from database_knotinfo import link_list

    parser = argparse.ArgumentParser(description="Rewrite the table of small knots.")
    parser.add_argument("directory", type=Path, help="for the certificates, and the progress")
    parser.add_argument("--jobs", type=int, help="the number of processes")
    arguments = parser.parse_args()
    arguments.directory.mkdir(parents=True, exist_ok=True)
    knots = [row for row in link_list()[2:] if int(row["crossing_number"]) <= CROSSINGS]
    tabulated = [row["name"] for row in knots if int(row["crossing_number"]) == CROSSINGS]
    sample = set(random.Random(SEED).sample(tabulated, SAMPLE))
    results = list(
        kn.sweep(
            partial(settle, str(arguments.directory)),
            [(row["name"], row["pd_notation"], row["name"] in sample) for row in knots],
            jobs=arguments.jobs,
            output=arguments.directory / "progress.jsonl",
            resume=True,
            progress=True,
        )
    )
    if errors := [f"{result.input[0]}: {result.error}" for result in results if result.error]:
        raise SystemExit("\n".join(errors))
    lines = {result.input[0]: result.answer or [] for result in results}
    for row in knots:
        published = {"Small": "yes", "Large": "no"}.get(row["small_large"])
        if published not in (None, lines[row["name"]][1]):
            print(f"{row['name']} differs from KnotInfo, which has {row['small_large']}")
    with atomic_write(TABLE) as file:
        for line in COLUMNS, *map(lines.__getitem__, tabulated):
            file.write(("\t".join(line) + "\n").encode())


if __name__ == "__main__":
    main()
