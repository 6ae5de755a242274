"""Rewrite ``docs/crosscap-numbers.tsv``, and its certificates.

    python docs/crosscap_numbers.py DIRECTORY [--jobs N]

The certificates go to the directory, and so does the progress: run it again to resume. The knots
and their published values come from the package ``database_knotinfo``. Nothing is written unless
every check succeeds. A value that contradicts KnotInfo is checked like an open one, and printed.
"""

import argparse
import json
from functools import partial
from itertools import count
from pathlib import Path

import kneser as kn
from kneser.check.facts.spanning import FUNDAMENTAL_SPANNING
from kneser.common.atomic import atomic_write
from kneser.common.run import Run
from kneser.recognition.crosscap.exteriors import suitable_exterior
from kneser.recognition.crosscap.spanning import SpanningSearch
from kneser.recognition.engine.turns import finish
from kneser.triangulation.links.link import simplified

TABLE = Path(__file__).with_name("crosscap-numbers.tsv")
COLUMNS = "name", "crosscap", "knotinfo", "status", "certificate"

#: A knot's name, crossing number, PD code, and value or range in KnotInfo.
Row = tuple[str, int, str, str]


def settle(directory: str, row: Row) -> list[str]:
    """One line of the table."""
    name, crossings, code, published = row
    knot, known = kn.Link.from_pd(json.loads(code)), json.loads(published)
    low, high = known if isinstance(known, list) else (known, known)
    number, proof = kn.crosscap_number(knot), "none"
    status = "differs" if not low <= number <= high else "open" if low < high else "known"
    answers = {number}
    if status != "known" or crossings <= 11:
        path = Path(directory, f"{name}.cert")
        kn.prove("crosscap", knot, label=name).save(path)
        claim = kn.verify(path)
        answers.add(claim.answer)
        proof = "checked-2g+1" if str(FUNDAMENTAL_SPANNING) in claim.theorems else "checked"
    if status != "known":
        answers.add(on_a_second_triangulation(knot))
    if len(answers) > 1:
        raise ValueError(f"the answers {sorted(answers)} disagree")
    return [name, str(number), published, status, proof]


def on_a_second_triangulation(knot: kn.Link) -> int:
    """The crosscap number from a triangulation that is not isomorphic to the certificate's, and
    whose meridian is found by filling, not from the diagram."""
    first = suitable_exterior(simplified(knot), Run(), "the table")
    exterior = kn.load(knot.exterior().isosig())
    for seed in count(1):
        with Run(seed=seed) as run:
            second = suitable_exterior(exterior, run, "the table")
            assert first is not None
            assert second is not None
            if second.piece.t.isosig() != first.piece.t.isosig():
                search = SpanningSearch(second.piece.t, second.meridian, run)
                finish(search.close())
                break
    return search.high


def main() -> None:
    from database_knotinfo import link_list

    parser = argparse.ArgumentParser(description="Rewrite the table of crosscap numbers.")
    parser.add_argument("directory", type=Path, help="for the certificates, and the progress")
    parser.add_argument("--jobs", type=int, help="the number of processes")
    arguments = parser.parse_args()
    arguments.directory.mkdir(parents=True, exist_ok=True)
    rows = [
        (row["name"], int(row["crossing_number"]), row["pd_notation"], row["crosscap_number"])
        for row in link_list()[2:]
        if int(row["crossing_number"]) <= 12
    ]
    results = list(
        kn.sweep(
            partial(settle, str(arguments.directory)),
            rows,
            jobs=arguments.jobs,
            output=arguments.directory / "progress.jsonl",
            resume=True,
            progress=True,
        )
    )
    if errors := [f"{result.input[0]}: {result.error}" for result in results if result.error]:
        raise SystemExit("\n".join(errors))
    lines = [COLUMNS, *(result.answer or () for result in results)]
    for name, number, published, status, _ in lines:
        if status == "differs":
            print(f"{name} has crosscap number {number}, but KnotInfo has {published}")
    with atomic_write(TABLE) as file:
        file.write("".join("\t".join(line) + "\n" for line in lines).encode())


if __name__ == "__main__":
    main()
