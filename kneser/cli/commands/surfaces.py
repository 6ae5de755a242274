"""List vertex or fundamental normal surfaces, with their properties.

--output FILE.rga saves the lists for Regina, and FILE.csv saves one as a table.

examples:
  kneser surfaces cPcbbbahh --coords standard
  kneser surfaces --format dt "4 6 8 2" --slopes 4,1
"""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import kneser
from kneser.cli.options import (
    Parser,
    add_certificates,
    add_inputs,
    add_method,
    add_search,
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
from kneser.cli.terminal import counted
from kneser.common.errors import InvalidInput
from kneser.common.run import Run
from kneser.triangulation.formats.names import suffix_of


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
    by_tree = not args.fundamental and args.method != "double-description"
    proving = wants_certificates(args)
    if proving and (filtered or not by_tree):
        raise InvalidInput(
            "a certificate is for a whole list of vertex surfaces, made by the tree; "
            "of the flags that choose surfaces it takes --coords, --closed and --no-embedded"
        )
    if proving:
        question = replace(question, ask=partial(kneser.vertex_surfaces, **keywords))
    elif by_tree:
        question = replace(question, ask=partial(_listed, question.ask, keywords), fills_cores=True)
    return answer_all(args, question)


def _listed(ask: Callable[..., Any], filters: dict[str, Any], t: object, **options: Any) -> Any:
    """``ask(t)``, unless the checkpoint is of the older kind, which holds one list.

    That is a tree of the whole cone. ``ask`` may search a smaller cone, and so could not finish it.
    """
    checkpoint = options["workers"]._checkpoint if "workers" in options else None
    if checkpoint is None or not checkpoint.is_of_one_list:
        return ask(t, **options)
    with Run(**options) as run:
        return in_context(partial(_by_tree, run), kneser.load(t), **filters)


def _by_tree(run: Run, t: kneser.Triangulation, **keywords: Any) -> kneser.SurfaceList:
    """The vertex surfaces of a query, from one search of its whole cone."""
    from kneser.lpcore.searches import stream_rays
    from kneser.surfaces.listing.enumeration import Enumeration
    from kneser.surfaces.listing.selection import Query

    query = Query(t, **keywords, run=run)
    enumeration = Enumeration(query, "tree", run)
    rays = list(stream_rays(enumeration.base, run))
    vectors = query.select(enumeration.completed(enumeration.base, rays), run)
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
