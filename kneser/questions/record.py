"""The record of a question, and its parts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, NamedTuple

from kneser.common.arguments import flag, integer

if TYPE_CHECKING:
    from kneser.common.picture import Picture
    from kneser.triangulation.triangulation import Triangulation


_resolve = cache(resolve_name)


def lazy(path: str) -> Callable[..., Any]:
    """The function ``"module:name"``, whose module is imported when it is first called."""
    return partial(_call, path)


def _call(path: str, /, *arguments: Any, **keywords: Any) -> Any:
    return _resolve(path)(*arguments, **keywords)


class Subject(NamedTuple):
    """A kind of subject.

    Attributes:
        load: from what the user gave to the value that is reasoned about.
        encode: from that value to a certificate's subject, an object with one member.
        decode: from that member's name and JSON, once they have been checked, to the value.
        diagrams: a command reads a file's diagrams, if it has any, and not its triangulations.
        label: from what the user gave to the certificate's label.
        simplify: from the value to the one that a prover gets, and the records that lead there.
    """

    load: Callable[[Any], Any]
    encode: Callable[[Any], dict[str, Any]]
    decode: Callable[[str, Any], Any]
    diagrams: bool = False
    label: Callable[[Any], str] = lazy("kneser.questions._manifolds:label_of")
    simplify: Callable[[Any], tuple[Any, list[Any]]] = lazy("kneser.questions._manifolds:simplify")


class Option(NamedTuple):
    """A keyword of a question's function and of `prove`, beside those of every search.

    Attributes:
        check: takes a value and the option's name. It returns the value, or raises `InvalidInput`.
        stated: it changes what is claimed, so a certificate gives it.
        help: if there is any, the command has the option too.
        parse: reads it from the command line, or raises `ValueError`. None makes it a switch.
    """

    name: str
    default: Any
    check: Callable[[Any, str], Any] = flag
    stated: bool = False
    help: str = ""
    parse: Callable[[str], Any] | None = None
    metavar: str = "N"


SHORTCUTS = Option("shortcuts", True)
EFFORT = Option("effort", 1, partial(integer, least=0), help="work N times as long", parse=int)


def _same(value: Any, *_: object) -> Any:
    return value


class Answer(NamedTuple):
    """How a question's answer is written. The defaults suit an integer.

    Attributes:
        encode: to the JSON of a certificate. An iterator stands for an array, and is streamed.
        decode: from that JSON, the subject and the options, once they have been checked.
        describe: to the JSON that the command prints.
        show: from that JSON to text for people.
        parts: the labelled triangulations that the answer consists of, if it does.
        picture: draws the answer for a page, or gives None if this one has no picture.
    """

    encode: Callable[[Any], Any] = _same
    decode: Callable[[Any, Any, Mapping[str, Any]], Any] = _same
    describe: Callable[[Any], Any] = _same
    show: Callable[[Any], str] = str
    parts: Callable[[Any], Iterable[tuple[str, Triangulation]]] | None = None
    picture: Callable[[Any], Picture | None] | None = None


INTEGER = Answer()
YES_OR_NO = Answer(show=lambda answer: "yes" if answer else "no")


class PageRow(NamedTuple):
    """A line of a triangulation's page, which is there if the question ``applies``.

    That takes the subject and its valid triangulation, which differ only if the first is a diagram.
    """

    title: str
    applies: Callable[[Any, Triangulation], bool]


@dataclass(frozen=True, kw_only=True)
class Question:
    """All that Kneser knows of a question, outside the checker.

    Attributes:
        name: as `prove` takes it, and as its file in ``kneser/check/questions`` is called.
        function: the public function that answers it, as a name within ``kneser``.
        prover: takes the loaded subject, a `Run` and every option. It returns the answer and the
            steps of its proof; and then, if it has settled stated options, a mapping of those.
            None if there are no certificates.
        command: the words after ``kneser``, such as ``"summands"`` or ``"is sphere"``. None if
            there is no command, or if it has a file of its own in ``kneser/cli/commands``.
        help: the command's help. After ``is``, only the phrase that says what is asked.
    """

    name: str
    function: str
    subject: Subject
    answer: Answer
    options: tuple[Option, ...] = ()
    prover: Callable[..., tuple[Any, ...]] | None = None
    command: str | None = None
    help: str = ""
    row: PageRow | None = None

    def __post_init__(self) -> None:
        if self.command and not self.help:
            raise ValueError(f"the question {self.name!r} has a command, but no help")

    def public_function(self) -> Callable[..., Any]:
        function: Callable[..., Any] = resolve_name(f"kneser:{self.function}")
        return function
