"""List vertex or fundamental normal surfaces, with their properties.

--output FILE.rga saves the lists for Regina, and FILE.csv saves one as a table.
For a single input, --jobs, --scheduler and --resume spread the search for
vertex surfaces over workers, with a checkpoint beside the output or certificate.

examples:
  kneser surfaces cPcbbbahh --coords standard
  kneser surfaces --format dt "4 6 8 2" --slopes 4,1
"""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import kneser
from kneser.cli.batches import Output, plain_plan
from kneser.cli.inputs import input_rows, peek
from kneser.cli.options import (
    Parser,
    add_certificates,
    add_inputs,
    add_method,
    add_search,
    search_keywords,
    wants_certificates,
)
from kneser.cli.questions import Question, answer_all
from kneser.cli.surfaces import (
    FILTERS,
    add_filters,
    filter_keywords,
    in_context,
    surface_fields,
    surface_table,
)
from kneser.cli.terminal import ANSWERED, counted
from kneser.common.errors import InvalidInput
from kneser.common.run import Run
from kneser.triangulation.formats.names import suffix_of

#: From this many tetrahedra, a plain list that is bound for a file is spread unasked, so that it
#: can be resumed. Smaller ones take about a second at most.
RESUMABLE_SIZE = 22


def configure(parser: Parser) -> None:
    parser.add_argument(
        "--fundamental", action="store_true", help="the Hilbert basis, not only the vertex surfaces"
    )
    add_method(parser)
    add_filters(parser)
    add_inputs(parser)
    add_certificates(parser)
    add_search(parser)


def run(args: Namespace) -> int:
    keywords = filter_keywords(args)
    filtered = any(name in keywords for name in FILTERS)
    lister = kneser.fundamental_surfaces if args.fundamental else kneser.vertex_surfaces
    question = Question(
        partial(in_context, lister, method=args.method, **keywords),
        _describe,
        partial(_show, "fundamental" if args.fundamental else "vertex", args.coords),
        (".rga", ".csv"),
        _export,
        single=(".csv",),
    )
    first, rows = peek(input_rows(args))
    by_tree = not args.fundamental and args.method != "double-description"
    proving = wants_certificates(args)
    if proving and (filtered or not by_tree):
        raise InvalidInput(
            "a certificate is for a whole list of vertex surfaces, made by the tree; "
            "of the flags that choose surfaces it takes --coords, --closed and --no-embedded"
        )
    if proving:
        question = replace(question, ask=partial(kneser.vertex_surfaces, **keywords))
    if len(first) == 1 and by_tree:
        asked = args.resume or args.scheduler or (args.jobs or 1) > 1
        if asked or (args.output and not filtered and not proving):
            return _run_spread(args, question, rows, 0 if asked else RESUMABLE_SIZE)
    return answer_all(args, question, rows)


def _run_spread(args: Namespace, question: Question, rows: Iterator[Any], least_size: int) -> int:
    """Answer for one input. From ``least_size`` tetrahedra, workers walk the tree."""
    from kneser.batch.spreading import Spread

    target = args.output or args.certificate
    output = Output(target, resume=args.resume, is_json=True)
    plan = plain_plan(args, output, "subtrees", prints_meanwhile=False)
    checkpoint = output.results and output.results.with_name(f"{target.name}.subtrees")
    jobs = args.jobs and args.jobs * args.threads  # a walk has no use for more than one thread
    spread = Spread(replace(plan, output=checkpoint, jobs=jobs))

    def ask(subject: object, **options: Any) -> Any:
        t = kneser.load(subject)
        if t.size < least_size:
            return question.ask(t, **options, progress=plan.progress)
        run = Run(**search_keywords(args), _workers=spread)
        return in_context(partial(_by_tree, run), t, **filter_keywords(args))

    spread_ask = partial(question.ask, _workers=spread) if wants_certificates(args) else ask
    rest = Namespace(**vars(args) | {"resume": args.resume and args.output is not None})
    with spread:
        status = answer_all(rest, replace(question, ask=spread_ask), rows, here=True)
    if status == ANSWERED and checkpoint is not None:
        checkpoint.unlink(missing_ok=True)
    return status


def _by_tree(run: Run, t: kneser.Triangulation, **keywords: Any) -> kneser.SurfaceList:
    """The vertex surfaces of a query, from one search of its whole cone."""
    from kneser.lpcore.searches import stream_rays
    from kneser.surfaces.listing.enumeration import Enumeration
    from kneser.surfaces.listing.selection import Query

    query = Query(t, **keywords, run=run)
    enumeration = Enumeration(query, "tree", run)
    rays = list(stream_rays(enumeration.base, run))
    vectors = query.select(enumeration._completed(enumeration.base, rays), run)
    return kneser.SurfaceList(t, query.coords, sorted(vectors))


def _describe(surfaces: kneser.SurfaceList) -> list[dict[str, Any]]:
    return [surface_fields(surface, surfaces.coords) for surface in surfaces]


def _show(kind: str, coords: str, surfaces: list[dict[str, Any]]) -> str:
    title = f"{counted(len(surfaces), f'{kind} surface')} in {coords} coordinates"
    return f"{title}\n{surface_table(surfaces)}" if surfaces else title


def _export(path: Path, answers: Iterator[Any]) -> None:
    if suffix_of(path.name) == ".csv":
        next(answers).content.to_csv(path)
    else:
        kneser.write(
            path, ((row.label, row.content or row.content.triangulation) for row in answers)
        )
