"""Diagrams whose knots are known by construction, and ways to disguise them."""

import kneser as kn
from kneser.triangulation.links import diagram
from kneser.triangulation.links.diagram import Pass
from kneser.triangulation.links.link import Link


def random_word(rng, strands, length):
    return [rng.choice([-1, 1]) * rng.randint(1, strands - 1) for _ in range(length)]


def conjugated_unknot(rng, strands, length):
    word = random_word(rng, strands, length)
    return kn.Link.from_braid([*word, *range(1, strands), *(-x for x in reversed(word))])


def _renumbered(links):
    first = 0
    for link in links:
        yield [[Pass(first + c, *rest) for c, *rest in steps] for steps in link._passes()]
        first += link.crossing_count


def knot_sum(*knots):
    """The connected sum, with the directions of the summands."""
    return Link._from_passes([[step for [steps] in _renumbered(knots) for step in steps]])


def split_union(*links):
    return Link._from_passes([steps for link in _renumbered(links) for steps in link])


def tangled(link, rng, fingers, reach=6):
    """The same link, after pushing fingers of one arc over, or under, up to ``reach`` others."""
    for _ in range(fingers):
        link = _finger(link, rng, reach)
    return link


def _finger(link, rng, reach):
    mate = diagram.mates_of_strands(link._strands)
    entries = {end for strand in link._strands for end in strand}
    start = side = rng.randrange(len(mate))
    is_over, crossed, used = rng.random() < 0.5, [], set()
    for _ in range(reach):  # the finger is in the region on the right of the arc from ``side``
        region = [side]
        while (end := diagram.turn(mate[region[-1]])) != side:
            region.append(end)
        if used & set(region):
            break
        choices = [end for end in region[1:] if mate[end] not in used | set(region)]
        if not choices:
            break
        used |= set(region)
        crossed.append(rng.choice(choices))
        side = mate[crossed[-1]]
    before, out, back = {}, [], []
    for i, end in enumerate(crossed):
        c, d = link.crossing_count + 2 * i, link.crossing_count + 2 * i + 1
        sign = 1 if (end in entries) == is_over else -1
        out.append(Pass(c, is_over, sign))
        back.insert(0, Pass(d, is_over, -sign))
        passes = [Pass(d, not is_over, -sign), Pass(c, not is_over, sign)]
        is_reversed = (end in entries) != (start in entries)
        before[end if end in entries else mate[end]] = passes[::-1] if is_reversed else passes
    before[start if start in entries else mate[start]] = out + back
    return Link._from_passes(
        [
            [new for step in steps for new in (*before.get(step.end, ()), step)]
            for steps in link._passes()
        ]
    )


def cable(crossings, twists):
    """The (2, twists) cable of the torus knot T(2, crossings), for a positive number of those."""
    extra = twists - 2 * crossings
    return kn.Link.from_braid([2, 1, 3, 2] * crossings + [1 if extra > 0 else -1] * abs(extra))
