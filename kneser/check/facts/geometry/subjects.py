"""The subjects of a decomposition, as marked pieces."""

import hashlib
from typing import Any

from ...core.claims import TRIANGULATION, SubjectKind
from ...core.reading import Steps
from ...core.signature import signature
from ...core.triangulation import Triangulation, parse_table
from ...core.values import array, members
from ..cocycles import intersection, parse_curve
from ..markings import Marked
from ..records import take
from ..wording import compact_json


def marked_root(t: Triangulation, steps: Steps) -> Marked:
    """The subject, oriented. If it has boundary but no curves, the next record chooses some."""
    if isinstance(t, Marked):
        return t
    curves = [] if t.is_closed else take(steps, "curves", 1)[0]
    return Marked.parse(t.table, curves, [])


class WithCurves(Marked):
    """A subject whose own longitudes are those of its tori, times ``signs``."""

    def __init__(self, value: Any) -> None:
        table, curves = members(value, "a triangulation with curves", "triangulation", "curves")
        super().__init__(Marked.parse(parse_table(table), [], []).table, {}, [])
        self.signs = []
        for label, item in enumerate(array(curves, "the curves")):
            meridian, longitude = (parse_curve(self, c) for c in array(item, "a pair of curves", 2))
            sign = -1 if intersection(meridian, longitude) < 0 else 1
            self.signs.append(sign)
            longitude = {at: [sign * h for h in heights] for at, heights in longitude.items()}
            self.add_torus(label, (meridian, longitude))


def _name(value: Any) -> str:
    digest = hashlib.sha256(compact_json(value).encode()).hexdigest()
    name = TRIANGULATION.name(value["triangulation"])
    return f"{name}, with the file's orientation and curves; together they have SHA-256 {digest}"


def _oriented_name(value: Any) -> str:
    """The least signature is also the mirror image's. That of the file's own numbering is not."""
    own = signature(parse_table(value), canonical=False)
    return f"{TRIANGULATION.name(value)}, oriented like tetrahedron 0 of {own}"


#: A table, in a claim that depends on its orientation.
ORIENTED = TRIANGULATION._replace(name=_oriented_name)
MARKED = SubjectKind("marked", lambda value, _: WithCurves(value), _name)
