"""What the diagram of a knot shows before any search."""

from __future__ import annotations

from kneser.common import tuning
from kneser.triangulation.links.diagram import code_of_strands, visible_summands
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation


def shown_summands(knot: Link | Triangulation) -> list[Link | Triangulation]:
    """The summands that a large diagram shows, but for those that are too small to be knotted."""
    if not isinstance(knot, Link) or knot.crossing_count < tuning.SPLIT_CROSSINGS:
        return [knot]
    strands = [s for s in visible_summands(*knot._strands) if len(s) // 2 >= 3]
    if [len(strand) // 2 for strand in strands] == [knot.crossing_count]:
        return [knot]
    return [Link.from_pd(code_of_strands([strand])) for strand in strands]
