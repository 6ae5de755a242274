"""Say whether two manifolds or knots are the same, or sort a list into classes.

The manifolds are orientable, and closed or bounded by tori. A link stands for its exterior.
Two inputs, of one entry each, get yes or no. In any other list, each entry gets the number of its
class, counted from 1 in order of appearance. Only entries whose invariants agree are compared.

examples:
  kneser same "L(7,2)" "L(7,3)"
  kneser same knots.txt --output classes.csv
"""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import kneser
from kneser.batch.engine import Job, Plan, Result, run_batch
from kneser.batch.outcomes import Failed
from kneser.batch.results_file import Record
from kneser.cli import questions
from kneser.cli.batches import Output, job_options, plain_plan
from kneser.cli.inputs import input_rows, protect_inputs
from kneser.cli.options import (
    Parser,
    add_certificates,
    add_inputs,
    add_search,
    search_keywords,
    wants_certificates,
    whole_number,
)
from kneser.cli.sink import Sink
from kneser.cli.terminal import ANSWERED, UNANSWERED, complain
from kneser.common.errors import InvalidInput
from kneser.recognition.comparison.sorting import (
    Place,
    Profile,
    classes,
    clusters,
    compared,
    profile_of,
)
from kneser.triangulation.formats.names import suffix_of
from kneser.triangulation.formats.row import Row

#: The entries of a cluster, each with its profile.
Cluster = list[tuple[Row, Profile]]


def configure(parser: Parser) -> None:
    parser.add_argument(
        "--oriented", action="store_true", help="tell a manifold or knot from its mirror image"
    )
    parser.add_argument(
        "--effort", type=whole_number(0), default=1, metavar="N", help="work N times as long"
    )
    add_inputs(parser)
    add_certificates(parser)
    add_search(parser)


def run(args: Namespace) -> int:
    protect_inputs(args)
    each = [[*input_rows(Namespace(**vars(args) | {"inputs": [text]}))] for text in args.inputs]
    rows = [*chain.from_iterable(each)]
    if [*map(len, each)] == [1, 1]:
        return _compare(args, rows)
    if wants_certificates(args):
        raise InvalidInput("a certificate is for two inputs of one entry each, not for a list")
    if not rows:
        complain("warning: the input has no entries")
    return _sort(args, rows)


def _compare(args: Namespace, rows: Sequence[Row | Failed]) -> int:
    text = " and ".join(row.text for row in rows)
    labels = [row.label if isinstance(row, Row) else "" for row in rows]
    pair = Row(text, " and ".join(labels) if all(labels) else "")
    ask = _prove if wants_certificates(args) else _decide
    question = questions.Question(
        partial(ask, oriented=args.oriented, effort=args.effort), subject=partial(_values, rows)
    )
    return questions.answer_all(Namespace(**vars(args) | {"inputs": [text]}), question, [pair])


def _values(rows: Sequence[Row | Failed], _: Row) -> list[object]:
    for row in rows:
        if isinstance(row, Failed):
            raise row.error
    return [row.value() for row in rows if isinstance(row, Row)]


def _decide(two: Sequence[object], **keywords: Any) -> bool:
    return kneser.is_homeomorphic(*two, **keywords)


def _prove(labelled: tuple[str, Sequence[object]], **keywords: Any) -> kneser.Certificate:
    return kneser.prove("homeomorphic", labelled[1], label=labelled[0], **keywords)


def _sort(args: Namespace, rows: Sequence[Row | Failed]) -> int:
    """Two batches, of profiles and of clusters. Each keeps a results file until the end."""
    suffix = suffix_of(args.output.name) if args.output else ""
    if suffix in questions.VALUE_SUFFIXES:
        raise InvalidInput(f"classes cannot go in a {suffix} file; use .txt, .csv or .jsonl")
    output = Output(args.output, resume=args.resume)
    plan = plain_plan(args, output, "inputs", prints_meanwhile=False)
    later = plan.output and plan.output.with_suffix(".clusters")
    if later and not args.resume:
        later.unlink(missing_ok=True)
    keywords = search_keywords(args) | {"oriented": args.oriented, "effort": args.effort}
    describe = partial(questions.fields_of, kept=bool(plan.output))
    job = Job(partial(_profile, keywords), job_options(args), describe)
    found = _results(job, rows, replace(plan, timeout=args.timeout))
    good = [k for k, result in enumerate(found) if result.error is None]
    entries = [(found[k].item, Profile(*found[k].answer)) for k in good]
    second = Job(partial(_classes, keywords), job.options, _describe)
    places = _places(entries, second, replace(plan, output=later, unit="clusters"))
    number = {first: n for n, first in enumerate(sorted({first for first, _ in places}), 1)}
    for k, (first, doubts) in zip(good, places, strict=True):
        answer = {"class": number[first], "undecided": [number[other] for other in doubts]}
        found[k] = found[k]._replace(answer=answer)
    sink = Sink(
        job,
        _show,
        questions.Question.export,
        is_list=False,
        as_json=args.json or suffix in questions.JSON_SUFFIXES,
        exporting=False,
        bare=False,
    )
    if args.output is None:
        sink.print(found)
    else:
        output.write(lambda path: sink.write(path, sink.watch([found])))
    if later:
        later.unlink(missing_ok=True)
    if has_doubts := any(doubts for _, doubts in places):
        complain("some classes were not told apart; try a greater --effort or --timeout")
    return UNANSWERED if sink.failed or has_doubts else ANSWERED


def _results(job: Job, items: Sequence[Any], plan: Plan) -> list[Result]:
    with closing(run_batch(job, items, plan)) as runs:
        return [*chain.from_iterable(runs)]


def _places(entries: Cluster, job: Job, plan: Plan) -> list[Place]:
    """The place of each entry. The clusters that need a comparison go to the workers."""
    profiles = [profile for _, profile in entries]
    places: dict[int, Place] = {}
    unsettled = []

    def settle(cluster: list[int], own: Sequence[Place]) -> None:
        for k, (first, doubts) in zip(cluster, own, strict=True):
            places[k] = Place(cluster[first], [cluster[other] for other in doubts])

    for cluster in clusters(profiles):
        settle(cluster, classes([profiles[k] for k in cluster], lambda *_: None))
        unsettled += [cluster] * any(places[k].doubts for k in cluster)
    items = [[entries[k] for k in cluster] for cluster in unsettled]
    for cluster, result in zip(unsettled, _results(job, items, plan) if items else (), strict=True):
        if result.error is None:
            settle(cluster, result.answer)
        else:  # its doubts stand
            complain(f"{_describe(result.item)['input']}: {result.error}")
    return [places[k] for k in range(len(entries))]


def _profile(keywords: dict[str, Any], row: Row) -> Profile:
    return profile_of(row.value(), **keywords)


def _classes(keywords: dict[str, Any], cluster: Cluster) -> list[Place]:
    rows, profiles = zip(*cluster, strict=True)
    return classes(profiles, lambda i, j: compared(rows[i].value(), rows[j].value(), **keywords))


def _describe(cluster: Cluster) -> Record:
    row = cluster[0][0]
    return {"input": f"{row.label or row.text} and {len(cluster) - 1} more"}


def _show(answer: dict[str, Any]) -> str:
    others = ", ".join(map(str, answer["undecided"]))
    return f"{answer['class']}" + f" (not told apart from {others})" * bool(others)
