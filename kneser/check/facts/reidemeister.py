"""Reidemeister moves on the subject's diagram, before its exterior is built."""

from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.values import array, require
from .knots import Strand, arcs_of, follow, parts_if_planar, turn

REIDEMEISTER = Theorem(
    "Reidemeister moves",
    "in a planar diagram, each of the format's moves is an isotopy of the link, which keeps the "
    "order and the directions of its components",
    f"Reidemeister 1927; {IN_THE_FORMAT}",
)


def after_moves(strands: list[Strand], steps: Steps) -> list[Strand]:
    """The components of the same link, in the same order and directions, after the moves of the
    next record, if that is a ``reidemeister``."""
    items = steps.take_if("reidemeister")
    if items is None:
        return strands
    steps.require_version(2, "a Reidemeister move")
    [moves] = array(items, "the record", 1)
    across = arcs_of(strands)
    before = len(across) // 4
    with steps.step() as step:
        parts_if_planar(across)  # now, since moves can make a virtual diagram planar
        steps.uses(REIDEMEISTER)
        for place in array(moves, "the moves"):
            require(type(place) is int and place in across, "a move must name a place")
            _move(across, place)
        step.text = (
            f"Reidemeister moves take the diagram from {before} crossings to {len(across) // 4}."
        )
    number = {c: i for i, c in enumerate(sorted({place // 4 for place in across}))}
    result, new = [], len(across)
    for strand in strands:
        if kept := [place for place in strand if place in across]:
            result.append([4 * number[p // 4] + p % 4 for p in follow(across, kept[0])])
        else:
            result.append([new, new + 3])
            new += 4
    return result


def _move(across: dict[int, int], place: int) -> None:
    """The move across the region that holds a place, which has one, two or three sides."""
    region = [place]
    while (following := turn(across[region[-1]], 1)) != place:
        region.append(following)
        require(len(region) <= 3, "a move needs a region with at most three sides")
    crossings = {p // 4 for p in region}
    require(len(crossings) == len(region), "a move's region must meet each crossing once")
    is_level = any(p % 2 == across[p] % 2 for p in region)
    require(is_level or len(region) == 1, "the sides of a move's region must not alternate")
    if len(region) < 3:
        for p in (4 * c + k for c in crossings for k in (0, 1)):
            a, b = across[p], across[p + 2]
            across[a], across[b] = b, a
            del across[p], across[p + 2]
        return
    sides = [(p, across[p]) for p in region]
    image = {}
    for p, q in (*sides, *(side[::-1] for side in sides)):
        image[p], image[turn(q, 2)] = turn(q, 2), p
    for a, b in [(image[p], image.get(across[p], across[p])) for p in image]:
        across[a], across[b] = b, a
