"""Vertex links, which at an ideal vertex are cusp triangulations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, product
from string import ascii_lowercase

from kneser.common.arguments import flag, index_below
from kneser.common.errors import LimitExceeded
from kneser.common.picture import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PAPER,
    PINK,
    RED,
    SKY,
    Canvas,
    Picture,
    in_rows,
)
from kneser.common.wording import counted
from kneser.triangulation.core.faces import Vertex
from kneser.triangulation.core.peripheral import Flow
from kneser.triangulation.core.perm import EDGE_NUMBER
from kneser.triangulation.formats.loading import load
from kneser.triangulation.triangulation import Triangulation
from kneser.views.unfolding import Patch, Placed, Side, Surface, ends, unfold

MAX_TRIANGLES = 2000

#: The inradius of a typical triangle, of one with curves, and the least that holds a full label.
TYPICAL, ROOMY, LEGIBLE = 20, 30, 13

GAP = 56

#: Keeps points at halves, which are common, from being rounded two ways.
NUDGE = 0.137

TINTS = (SKY, ORANGE, GREEN, PINK, GREY)

#: Each peripheral curve's name, colour and dashes, and how far along a side it crosses.
CURVES = (("meridian", RED, "none", 0.36), ("longitude", BLUE, "5 3", 0.64))


def draw_vertex_link(t: object, vertex: int = 0, *, curves: bool = True) -> Picture:
    """The link of a vertex, cut open. At an ideal vertex this is the cusp triangulation.

    Triangle t with subscript v cuts vertex v off tetrahedron t. A circle holds the index of the
    edge that passes through it. Sides with the same letter are glued so that their arrows agree,
    and a thick side is unglued. With ``curves``, a cusp shows its meridian and longitude.

    A torus or Klein bottle is drawn as a fundamental domain, where it can be. Its shape comes from
    a circle packing, not from a hyperbolic structure.

    >>> draw_vertex_link("cPcbbbiht")
    <Picture: the link of vertex 0: torus, 8 triangles>
    """
    t = load(t)
    chosen = t.vertices[index_below(vertex, len(t.vertices), "vertex")]
    if chosen.degree > MAX_TRIANGLES:
        raise LimitExceeded(
            f"a link is drawn with at most {MAX_TRIANGLES:,} triangles, not {chosen.degree:,}; "
            "simplify() the triangulation first"
        )
    surface = link_surface(chosen)
    pair = _curves_on(t, chosen) if flag(curves, "curves") else None
    patches = unfold(surface)
    placed = _arranged(patches, ROOMY if pair else TYPICAL)
    canvas = Canvas()
    for i, (tet, _) in enumerate(chosen.embeddings):
        tint = TINTS[tet % len(TINTS)]
        canvas.polygon(placed[i], fill=tint, fill_opacity=0.16, stroke=INK, stroke_width=0.8)
    _draw_cuts(canvas, surface, placed, surface.outline(patches))
    if pair:
        _draw_curves(canvas, chosen, surface, placed, pair)
    _draw_labels(canvas, t, chosen, placed, halo=bool(pair))
    size = counted(chosen.degree, "triangle")
    return canvas.picture(f"the link of vertex {chosen.index}: {chosen.link}, {size}")


def link_surface(vertex: Vertex) -> Surface:
    """The gluings of a link from both sides, and its vertices."""
    across = {}
    for i, side, j, images in vertex.link.gluings():
        across[i, side] = j, images
        across[j, images[side]] = i, tuple(map(images.index, range(3)))
    number: dict[tuple[int, int], int] = {}
    fresh = count()
    for corner in product(range(vertex.degree), range(3)):
        if corner not in number:
            number[corner], queue = next(fresh), [corner]
            for i, k in queue:
                for j, images in (across[i, side] for side in ends(k) if (i, side) in across):
                    if (j, images[k]) not in number:
                        number[j, images[k]] = number[corner]
                        queue.append((j, images[k]))
    return Surface(across, [tuple(number[i, k] for k in range(3)) for i in range(vertex.degree)])


def _arranged(patches: list[Patch], inradius: float) -> Patch:
    """The patches at their size on the page, in rows."""
    radii = sorted(_incircle(points)[1] for patch in patches for points in patch.values())
    typical = inradius / radii[len(radii) // 2]
    scale = min(max(typical, LEGIBLE / radii[0]), 2 * typical)
    figures = [[scale * z for points in patch.values() for z in points] for patch in patches]
    return {
        i: tuple(scale * z + shift for z in points)
        for patch, shift in zip(patches, in_rows(figures, GAP), strict=True)
        for i, points in patch.items()
    }


def _incircle(points: Placed) -> tuple[complex, float]:
    a, b, c = points
    lengths = abs(b - c), abs(c - a), abs(a - b)
    centre = (lengths[0] * a + lengths[1] * b + lengths[2] * c) / sum(lengths)
    return centre, abs(((b - a).conjugate() * (c - a)).imag) / sum(lengths)


def _directed(surface: Surface, placed: Patch, i: int, side: int) -> tuple[complex, complex]:
    """The ends of a side, in an order on which the two sides of a gluing agree."""
    j, images = surface.across[i, side]
    a, b = ends(side)
    if (j, images[side]) < (i, side):
        a, b = map(images.index, ends(images[side]))
    return placed[i][a], placed[i][b]


def _letters() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_lowercase, repeat=length))


def _draw_cuts(canvas: Canvas, surface: Surface, placed: Patch, cuts: list[Side]) -> None:
    letters = _letters()
    names: dict[Side, str] = {}
    for i, side in cuts:
        if (i, side) not in surface.across:
            canvas.line(*(placed[i][k] for k in ends(side)), stroke_width=3)
            continue
        j, images = surface.across[i, side]
        name = names[i, side] = names.get((j, images[side])) or next(letters)
        tail, head = _directed(surface, placed, i, side)
        normal = 1j * (head - tail) / abs(head - tail)
        if ((placed[i][side] - tail) / normal).real > 0:
            normal = -normal
        canvas.arrowhead((tail + head) / 2, head - tail)
        canvas.text(
            (tail + head) / 2 + (8 + 2 * len(name)) * normal, name, size=11, font_style="italic"
        )


def _curves_on(t: Triangulation, vertex: Vertex) -> Sequence[Flow] | None:
    corners = {(tet, p[0]) for tet, p in vertex.embeddings}
    pairs = t.peripheral_curves or ()
    return next((pair for pair in pairs if any(side[:2] in corners for side in pair[0])), None)


def _draw_curves(
    canvas: Canvas, vertex: Vertex, surface: Surface, placed: Patch, pair: Sequence[Flow]
) -> None:
    """Draw the meridian and the longitude, with a key beneath."""
    key = 1j * (max(z.imag for points in placed.values() for z in points) + 36)
    for flow, (name, colour, dashes, part) in zip(pair, CURVES, strict=True):
        style = {"stroke_width": 1.6, "stroke_dasharray": dashes}
        for i, entering, leaving, strands in _strands(vertex, flow):
            sides = (_directed(surface, placed, i, side) for side in (entering, leaving))
            start, end = (tail + part * (head - tail) for tail, head in sides)
            canvas.line(start, end, stroke=colour, **style)
            canvas.arrowhead((start + 3 * end) / 4, end - start, colour)
            if strands > 1:
                beside = (start + end) / 2 + 10j * (end - start) / abs(end - start)
                canvas.text(beside, f"×{strands}", size=9, fill=colour, halo=True)
        canvas.line(key, key + 24, stroke=colour, **style)
        canvas.text(key + 30, name, size=11, anchor="start")
        key += 100


def _strands(vertex: Vertex, flow: Flow) -> Iterator[tuple[int, int, int, int]]:
    """Each triangle that a curve crosses, the sides by which it does, and how many times."""
    for (i, (tet, p)), sheet in product(enumerate(vertex.embeddings), range(2)):
        inflow = [flow.get((tet, p[0], p[side + 1], sheet), 0) for side in range(3)]
        for entering, leaving in product(range(3), repeat=2):
            if inflow[entering] > 0 > inflow[leaving]:
                yield i, entering, leaving, min(inflow[entering], -inflow[leaving])


def _draw_labels(
    canvas: Canvas, t: Triangulation, vertex: Vertex, placed: Patch, halo: bool
) -> None:
    nodes: dict[tuple[int, int], tuple[complex, int]] = {}
    for i, (tet, p) in enumerate(vertex.embeddings):
        centre, room = _incircle(placed[i])
        size = 12 * min(1, room / LEGIBLE)
        canvas.text(centre, tet, size=size, subscript=str(p[0]), halo=halo)
        edges = t.tetrahedra[tet].edges
        for k, z in enumerate(placed[i]):
            place = round(z.real + NUDGE), round(z.imag + NUDGE)
            nodes[place] = z, edges[EDGE_NUMBER[p[0], p[k + 1]]]
    for z, edge in nodes.values():
        canvas.circle(z, 8, fill=PAPER, stroke=INK, stroke_width=0.8)
        canvas.text(z, edge, size=10 if edge < 100 else 8)
