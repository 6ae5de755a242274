"""Writing certificates by hand, and handing them to the checker."""

import io
import json
from pathlib import Path

import pytest

import kneser as kn
from kneser.check.checking import check
from kneser.check.core.triangulation import Triangulation, parse_table
from kneser.check.core.values import Refusal

FIXTURES = Path(__file__).parent / "fixtures"
DONE = ["done"]


def table(t):
    """The gluing table of whatever `load` takes, as JSON."""
    return [[to and [to[0], list(to[1])] for to in tet.gluings] for tet in kn.load(t).tetrahedra]


def own_table(t):
    return parse_table(table(t))


def piece(t):
    """The checker's own triangulation."""
    return Triangulation(own_table(t))


def public(own):
    """A table of the checker's as Kneser's triangulation."""
    faces = [(t, f, *to) for t, row in enumerate(own) for f, to in enumerate(row) if to]
    once = [(t, f, u, p) for t, f, u, p in faces if (t, f) < (u, p[f])]
    return kn.Triangulation.from_gluings(len(own), once)


def document(question, subject, answer, steps, **options):
    return {
        "format": "kneser-certificate",
        "version": 2,
        "question": question,
        "options": options,
        "subject": subject if isinstance(subject, dict) else {"triangulation": table(subject)},
        "answer": answer,
        "steps": steps,
    }


def accept(value):
    return check(io.BytesIO(value if isinstance(value, bytes) else json.dumps(value).encode()))


def refuse(value, reason):
    with pytest.raises(Refusal, match=reason):
        accept(value)


def fixture(name):
    return json.loads((FIXTURES / f"{name}.json").read_text("ascii"))


def proved(question, subject, **keywords):
    """An honest certificate, as JSON."""
    return json.loads(b"".join(kn.prove(question, subject, **keywords)._text()))
