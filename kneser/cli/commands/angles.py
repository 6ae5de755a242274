"""List angle structures, or find a strict one.

Without a flag, lists the vertices of the polytope of angle structures. Each
tetrahedron has three angles: at edges 01 and 23, 02 and 13, 03 and 12.
--json gives them in units of pi. --output FILE.rga saves them for Regina.

examples:
  kneser angles cPcbbbiht --veering
  kneser angles cPcbbbiht --strict --certificate strict.cert
"""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from pathlib import Path
from typing import Any

import kneser
from kneser.angles.structure import AngleStructure, times_pi
from kneser.cli.options import (
    Parser,
    add_certificates,
    add_inputs,
    add_method,
    add_search,
    wants_certificates,
)
from kneser.cli.questions import Question, answer_all
from kneser.cli.terminal import counted
from kneser.common.errors import InvalidInput

Fields = dict[str, Any]

FLAGS = {
    "strict": "find one with every angle strictly between 0 and pi",
    "taut": "list those whose angles are all 0 or pi",
    "veering": "list the taut ones that are veering",
}


def configure(parser: Parser) -> None:
    kinds = parser.add_mutually_exclusive_group()
    for kind, meaning in FLAGS.items():
        kinds.add_argument(f"--{kind}", action="store_true", help=meaning)
    add_method(parser)
    add_inputs(parser)
    add_certificates(parser)
    add_search(parser)


def run(args: Namespace) -> int:
    if wants_certificates(args) and not (args.strict or args.taut):
        raise InvalidInput("a certificate needs --strict or --taut")
    if args.method == "double-description" and (args.strict or wants_certificates(args)):
        raise InvalidInput("double description makes only lists, and gives no certificate")
    if args.strict:
        question = Question(kneser.strict_angle_structure, _fields, _show_strict)
    elif args.taut:
        question = Question(kneser.taut_structures, _describe, partial(_show_list, "taut"))
    elif args.veering:
        question = Question(kneser.veering_structures, _describe, partial(_show_list, "veering"))
    else:
        show = partial(_show_list, "vertex angle")
        question = Question(kneser.vertex_angle_structures, _describe, show)
    if not (args.strict or wants_certificates(args)):
        question = replace(question, ask=partial(question.ask, method=args.method))
    return answer_all(args, replace(question, exports=(".rga",), export=_export))


def _export(path: Path, answers: Iterator[Any]) -> None:
    kneser.write(path, ((row.label, row.content) for row in answers if row.content))


def _fields(structure: AngleStructure | None) -> Fields | None:
    if structure is None:
        return None
    fields: Fields = {
        "angles": [[str(angle) for angle in triple] for triple in structure.angles],
        "is_strict": structure.is_strict,
        "is_taut": structure.is_taut,
        "is_transverse_taut": structure.is_transverse_taut,
        "is_veering": structure.is_veering,
    }
    if structure.is_taut:
        fields |= {"isosig": structure.isosig(), "edge_colours": structure.edge_colours()}
    return fields


def _describe(structures: Iterable[AngleStructure]) -> list[Fields | None]:
    return [_fields(structure) for structure in structures]


@cache
def _angle(text: str) -> str:
    return times_pi(Fraction(text))


def _show_strict(fields: Fields | None) -> str:
    if fields is None:
        return "no strict angle structure"
    lines = (f"{tet}: {' '.join(map(_angle, row))}" for tet, row in enumerate(fields["angles"]))
    return "\n".join(["strict angle structure", *lines])


def _show_list(kind: str, structures: list[Fields]) -> str:
    return "\n".join([counted(len(structures), f"{kind} structure"), *map(_line, structures)])


def _line(fields: Fields) -> str:
    angles = " | ".join(" ".join(map(_angle, triple)) for triple in fields["angles"])
    if not fields["is_taut"]:
        return angles
    kinds = ["transverse"] * fields["is_transverse_taut"] + ["veering"] * fields["is_veering"]
    return f"{angles}   {' '.join([fields['isosig'], *kinds])}"
