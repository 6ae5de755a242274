"""A claim, and the record that says how a question's claims are read, proved and worded."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .reading import Steps
from .signature import signature
from .triangulation import Triangulation, parse_table
from .values import choice, require

#: A larger subject is shown by a signature that decodes to it, but is not the least one,
#: which takes quadratic time to find.
MAX_CANONICAL = 200
MAX_LABEL = 200


@dataclass(frozen=True)
class Claim:
    """What a certificate says, in the file's own JSON.

    ``kind`` is the member that holds the subject. The ``label`` is the author's, and is not proved.
    """

    question: str
    options: dict[str, Any]
    kind: str
    subject: Any
    answer: Any
    label: str | None = None
    theorems: tuple[str, ...] = ()


class SubjectKind(NamedTuple):
    """A member that may hold a subject.

    ``parse`` validates its JSON, and gives what a question's rule works on. ``name`` says which
    subject valid JSON is, precisely enough for a reader to compare it with the one intended.
    """

    member: str
    parse: Callable[[Any, Steps], Any]
    name: Callable[[Any], str]
    version: int = 2


@dataclass(frozen=True)
class Question:
    """All that the checker knows of one question.

    Attributes:
        subjects: what it may be asked of.
        rule: takes the parsed subject, the claim and the steps. It must validate the answer and the
            options' values. It returns the argument by which these steps prove this answer, in a
            few sentences, or None if they do not.
        statement: a proved claim in words, without a capital or a full stop.
        options: the names of the options, all of which a certificate must give.
        definitions: of the terms in the statement whose meaning differs between authors.
        version: the first version of the format that has the question.
    """

    subjects: Sequence[SubjectKind]
    rule: Callable[[Any, Claim, Steps], str | None]
    statement: Callable[[Claim], str]
    options: Sequence[str] = ()
    definitions: Sequence[str] = ()
    version: int = 2


def read_subject(kinds: Sequence[SubjectKind], value: Any, steps: Steps) -> tuple[str, Any]:
    """The member of an object that holds its subject, and the parsed subject."""
    require(type(value) is dict and len(value) == 1, "the subject must have one member")
    by_member = {kind.member: kind for kind in kinds}
    kind = by_member[choice(next(iter(value)), "this question's subject", by_member)]
    steps.require_version(kind.version, f"a subject of the kind {kind.member}")
    return kind.member, kind.parse(value[kind.member], steps)


def name_subject(kinds: Sequence[SubjectKind], member: str, value: Any) -> str:
    return next(kind for kind in kinds if kind.member == member).name(value)


def _name_of_table(value: Any) -> str:
    return signature(parse_table(value), canonical=len(value) <= MAX_CANONICAL)


TRIANGULATION = SubjectKind(
    "triangulation", lambda value, _: Triangulation(parse_table(value)), _name_of_table, version=1
)
