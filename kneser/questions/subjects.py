"""The usual kinds of subject."""

from functools import partial
from typing import Any

from kneser.common.errors import InvalidInput
from kneser.questions.record import Subject, lazy

#: A triangulation. A diagram stands for its simplified exterior.
MANIFOLD = Subject(
    lazy("kneser.triangulation.formats.loading:load"),
    lazy("kneser.questions._manifolds:encode"),
    lazy("kneser.questions._manifolds:decode"),
)
#: The same, except that the diagram of a knot stays one, and the checker builds its exterior.
MANIFOLD_OR_KNOT = MANIFOLD._replace(load=lazy("kneser.questions._manifolds:load_manifold_or_knot"))
#: The diagram of a knot, or an exterior. Other links are refused.
KNOT = MANIFOLD._replace(
    load=partial(lazy("kneser.recognition.engine.subjects:load_knot"), purpose="this question"),
    diagrams=True,
)
#: The diagram of any link, or an exterior.
LINK = MANIFOLD._replace(
    load=lazy("kneser.questions._based:load"),
    encode=lazy("kneser.questions._manifolds:encode_link"),
    decode=lazy("kneser.questions._based:decode"),
    diagrams=True,
)
CONE = Subject(
    lazy("kneser.questions._cones:load_cone"),
    lazy("kneser.questions._cones:encode_cone"),
    lazy("kneser.questions._cones:decode_cone"),
)


def pair(kind: Subject) -> Subject:
    """Two subjects of this kind."""

    def load_pair(given: object) -> tuple[Any, ...]:
        if not (isinstance(given, tuple | list) and len(given) == 2):
            raise InvalidInput("this question is asked of two subjects; give them as a pair (a, b)")
        return tuple(map(kind.load, given))

    def label(given: Any) -> str:
        labels = [kind.label(member) for member in given]
        return " and ".join(text or "?" for text in labels) if any(labels) else ""

    return Subject(
        load_pair,
        lambda two: {"pair": [kind.encode(subject) for subject in two]},
        lambda _, two: tuple(kind.decode(*member) for item in two for member in item.items()),
        kind.diagrams,
        label,
    )
