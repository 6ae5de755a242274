"""Describe a triangulation: its skeleton, boundary and homology.

Any triangulation will do. For an invalid one, this says what is wrong with it.

example:
  kneser info cPcbbbiht
"""

from argparse import Namespace
from typing import Any

import kneser
from kneser.cli.options import Parser, add_inputs
from kneser.cli.questions import Question, answer_all
from kneser.cli.terminal import table
from kneser.triangulation.core.two_manifold import surface_name


def configure(parser: Parser) -> None:
    add_inputs(parser)


def run(args: Namespace) -> int:
    return answer_all(args, Question(kneser.load, _facts, _show))


def _facts(t: kneser.Triangulation) -> dict[str, Any]:
    facts = {
        "isosig": t.isosig(),
        "size": t.size,
        "triangles": len(t.triangles),
        "edges": len(t.edges),
        "vertices": len(t.vertices),
        "is_valid": t.is_valid,
        "is_connected": t.is_connected,
        "is_orientable": t.is_orientable,
        "is_closed": t.is_closed,
        "is_ideal": t.is_ideal,
        "has_boundary": t.has_boundary,
    }
    if not t.is_valid:
        return facts | {
            "boundary_components": None,
            "homology": None,
            "invalid_edges": [edge.index for edge in t.edges if not edge.is_valid],
            "invalid_vertices": [vertex.index for vertex in t.vertices if not vertex.is_valid],
        }
    boundary = [
        {"is_ideal": part.is_ideal, "is_orientable": part.is_orientable, "genus": part.genus}
        for part in t.boundary_components
    ]
    return facts | {"boundary_components": boundary, "homology": str(t.homology())}


def _show(facts: dict[str, Any]) -> str:
    rows = [("signature", facts["isosig"]), ("tetrahedra", facts["size"])]
    rows += [(name, facts[name]) for name in ("triangles", "edges", "vertices")]
    rows += [(name, facts[f"is_{name}"]) for name in ("connected", "orientable", "valid")]
    if facts["is_valid"]:
        boundary = ", ".join(map(_surface_name, facts["boundary_components"]))
        rows += [("boundary", boundary or "none (closed)"), ("homology", facts["homology"])]
    else:
        rows += [
            ("invalid", f"edge {index} is identified with itself in reverse")
            for index in facts["invalid_edges"]
        ]
        rows += [
            ("invalid", f"the link of vertex {index} has boundary but is no disc")
            for index in facts["invalid_vertices"]
        ]
    return table(rows)


def _surface_name(part: dict[str, Any]) -> str:
    name = surface_name(part["genus"], part["is_orientable"], 0)
    return f"{name} ({'ideal' if part['is_ideal'] else 'real'})"
