"""Find a normal surface in the given triangulation, if there is one.

targets:
  reducing-sphere       a sphere that bounds no ball
  compressing-disc      a disc that compresses the boundary
  essential-surface     a closed incompressible surface, not boundary-parallel
  essential-torus       an incompressible torus, not boundary-parallel
  essential-annulus     likewise an annulus
  sphere-or-disc        any non-trivial normal sphere or disc
  almost-normal-sphere  a sphere with one octagon
  surface               any non-trivial surface that meets the flags below

--output FILE.rga saves the surfaces for Regina.

examples:
  kneser find compressing-disc bGaj
  kneser find surface cMcabbjaj --best weight
"""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from functools import partial
from typing import Any

import kneser
from kneser.cli.options import Parser, add_inputs, add_search
from kneser.cli.questions import Question, answer_all
from kneser.cli.surfaces import (
    add_filters,
    filter_keywords,
    in_context,
    surface_fields,
    surface_table,
)
from kneser.common.errors import InvalidInput

#: The targets whose shortcuts can be turned off, and the others.
WITNESSES = ("reducing-sphere", "compressing-disc", "essential-surface")
SEARCHES = (
    "essential-torus",
    "essential-annulus",
    "sphere-or-disc",
    "almost-normal-sphere",
    "surface",
)


def configure(parser: Parser) -> None:
    parser.add_argument(
        "target", choices=WITNESSES + SEARCHES, metavar="TARGET", help="one of the above"
    )
    parser.add_argument(
        "--best",
        choices=("weight", "euler"),
        help="the surface of least weight, or of greatest Euler characteristic",
    )
    add_filters(parser, ", for the target 'surface'")
    add_inputs(parser, "TARGET")
    add_search(parser, shortcuts=True)


def run(args: Namespace) -> int:
    find = getattr(kneser, f"find_{args.target.replace('-', '_')}")
    question = Question(find, partial(_describe, None), _show, (".rga",))
    keywords = filter_keywords(args)
    if args.target in SEARCHES:
        del args.shortcuts
    if args.target == "surface":
        ask = partial(in_context, find, best=args.best, **keywords)
        question = replace(question, ask=ask, describe=partial(_describe, args.coords))
    elif args.best or keywords != {"coords": "quad", "closed": False, "embedded": True}:
        raise InvalidInput("the flags that choose surfaces go only with 'kneser find surface'")
    return answer_all(args, question)


def _describe(coords: str | None, surface: kneser.NormalSurface | None) -> dict[str, Any] | None:
    if surface is None:
        return None
    if coords is None:
        coords = "almost-normal" if surface.octagons else "standard"
    return surface_fields(surface, coords)


def _show(fields: dict[str, Any] | None) -> str:
    if fields is None:
        return "none"
    return f"found, in {fields['coords']} coordinates\n{surface_table([fields])}"
