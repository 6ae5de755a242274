"""What a page says of a triangulation."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from kneser.common.markup import Html
from kneser.common.wording import counted, tetrahedra
from kneser.questions.catalogue import BY_NAME
from kneser.recognition.identification import identify
from kneser.triangulation.core.faces import Face, Vertex
from kneser.triangulation.core.preconditions import why_invalid
from kneser.triangulation.formats.reading import own_text
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation
from kneser.views import wording
from kneser.views.face_pairing import draw_face_pairing
from kneser.views.page import listings
from kneser.views.page.elements import (
    Fragment,
    Hole,
    details,
    facts,
    figure,
    findable,
    note,
    sections,
    table,
    tag,
    warning,
)
from kneser.views.vertex_link import draw_vertex_link

#: The most tetrahedra in a drawn graph, the most triangles in a drawn link, and the most links.
MAX_GRAPH, MAX_LINK, MAX_LINKS = 300, 400, 8


class Settings(NamedTuple):
    """The keywords of `write_page` that say what to compute."""

    coords: str
    timeout: float
    detailed: int
    jobs: int | None


def summary(t: Triangulation) -> Fragment:
    """The facts that stand under the heading."""
    counts = [
        tetrahedra(t.size),
        counted(len(t.triangles), "triangle"),
        counted(len(t.edges), "edge"),
        counted(len(t.vertices), "vertex", "vertices"),
    ]
    pairs: list[tuple[str, object]] = [("signature", findable("code", t.isosig()))]
    pairs += [("kind", t._kind()), ("size", ", ".join(counts))]
    if not t.is_valid:
        return facts([*pairs, ("fault", warning(why_invalid(t)))])
    boundary = [part._name() for part in t.boundary_components]
    pairs += [("boundary", ", ".join(boundary) or "none"), ("H₁", wording.abelian(t.homology()))]
    return facts(pairs)


def link_summary(link: Link) -> Fragment:
    sizes = (link.component_count, "component"), (link.crossing_count, "crossing")
    size = ", ".join(counted(*pair) for pair in sizes)
    return facts([("diagram", size), ("PD code", findable("code", own_text(link)))])


def brief(subject: Triangulation | Link) -> Fragment:
    """The summary alone, for the later entries of a long list."""
    compute = (
        partial(link_summary, subject) if isinstance(subject, Link) else partial(summary, subject)
    )
    advice = note(
        "Only a summary was computed for this entry: it has no gluings, recognition or surfaces. "
        "To get them, run ",
        tag("code", "kneser view"),
        " on its signature or PD code, or make this page again with a larger ",
        tag("code", "--detailed"),
        ".",
    )
    return [Hole(compute), *advice]


def article(anchor: str, subject: Triangulation | Link, settings: Settings) -> Fragment:
    """Everything about a triangulation, or about a diagram and its exterior."""
    t = subject if isinstance(subject, Triangulation) else subject.exterior()
    head: Fragment = [Hole(partial(summary, t))]
    if isinstance(subject, Link):
        head = [*link_summary(subject), *note("The rest is about its exterior."), *head]
    if not t.size:
        return head
    titled: dict[str, object] = {
        "Gluings": tag(
            "div", Hole(partial(listings.gluing_table, t)), Hole(partial(_graph, t)), class_="row"
        ),
        "Skeleton": [Hole(partial(_skeleton, t)), Hole(partial(_links, t))],
    }
    if not t.is_valid:
        return [
            *head,
            *sections(anchor, titled),
            *note("Nothing else applies to an invalid triangulation."),
        ]
    questions = _questions(subject, t)
    angles = Hole(partial(listings.found_angles, t, settings.timeout))
    titled |= {
        "Algebra": _algebra(t),
        "Recognition": facts(
            (name, Hole(partial(ask, timeout=settings.timeout))) for name, ask in questions
        ),
        "Surfaces": Hole(partial(listings.found_surfaces, t, settings.coords, settings.timeout)),
        "Angle structures": note("A closed triangulation has none.") if t.is_closed else angles,
    }
    return [*head, *sections(anchor, titled)]


def _graph(t: Triangulation) -> Fragment:
    if t.size > MAX_GRAPH:
        return note(f"The face pairing graph is drawn here for up to {MAX_GRAPH} tetrahedra.")
    return figure(draw_face_pairing(t))


def _skeleton(t: Triangulation) -> Fragment:
    vertices = ([v.index, v.degree, _vertex_kind(v), _appearances(v)] for v in t.vertices)
    edges = (
        [
            edge.index,
            edge.degree,
            "{} → {}".format(*edge.vertices),
            "invalid" if not edge.is_valid else "boundary" if edge.is_boundary else "internal",
            _appearances(edge),
        ]
        for edge in t.edges
    )
    triangles = (
        [
            triangle.index,
            " ".join(map(str, triangle.edges)),
            "boundary" if triangle.is_boundary else "internal",
            _appearances(triangle),
        ]
        for triangle in t.triangles
    )
    where = "tetrahedron (vertices)"
    return [
        *table("vertices", ["vertex", "degree", "link", where], vertices, len(t.vertices)),
        *table("edges", ["edge", "degree", "ends", "kind", where], edges, len(t.edges)),
        *details(
            "Triangles",
            table("triangles", ["triangle", "edges", "kind", where], triangles, len(t.triangles)),
        ),
    ]


def _vertex_kind(vertex: Vertex) -> str:
    return f"{vertex.link}{' (ideal)' * vertex.is_ideal}{' (invalid)' * (not vertex.is_valid)}"


def _appearances(face: Face) -> Fragment:
    return tag("span", face._shown("embeddings"), class_="wraps")


def _links(t: Triangulation) -> Fragment:
    """Cusps come first, and are open."""
    small = [vertex for vertex in t.vertices if vertex.degree <= MAX_LINK]
    shown: Fragment = []
    for vertex in islice(sorted(small, key=lambda vertex: not vertex.is_ideal), MAX_LINKS):
        picture = figure(draw_vertex_link(t, vertex.index))
        title = f"{'Cusp at' if vertex.is_ideal else 'Link of'} vertex {vertex.index}"
        key = note(
            "Triangle t with subscript v cuts vertex v off tetrahedron t. Circles are edges. "
            "Sides with the same letter are glued."
        )
        state = {"open": ""} if vertex.is_ideal else {}
        shown += tag("details", tag("summary", title), picture, key, **state)
    if min(len(small), MAX_LINKS) < len(t.vertices):
        shown += note(f"At most {MAX_LINKS} links are drawn here, of up to {MAX_LINK} triangles.")
    return shown


def _algebra(t: Triangulation) -> Fragment:
    pairs = [(f"H{'₁₂₃'[k - 1]}(M)", Hole(partial(_homology, t, k, False))) for k in (1, 2, 3)]
    if not t.is_closed:
        pairs.append(("H₁(M, ∂M)", Hole(partial(_homology, t, 1, True))))
    if t.is_connected:
        pairs.append(("π₁(M)", Hole(partial(_group, t))))
    return facts(pairs)


def _homology(t: Triangulation, k: int, relative: bool) -> str:
    return wording.abelian(t.homology(k, relative=relative))


def _group(t: Triangulation) -> object:
    group = t.fundamental_group()
    return Html(group._repr_html_()) if group.generators else "trivial"


def _questions(
    subject: Triangulation | Link, t: Triangulation
) -> Iterator[tuple[str, Callable[..., object]]]:
    """The questions that apply to a valid triangulation. Each takes a ``timeout``."""
    if t.is_connected:
        yield "name", partial(_name, t)
    for record in BY_NAME.values():
        if record.row and record.row.applies(subject, t):
            asked = subject if record.subject.diagrams else t
            yield record.row.title, partial(_answer, record.name, asked)


def _name(t: Triangulation, **options: Any) -> object:
    manifold = identify(t, **options)
    if manifold is None:
        return "not recognised"
    return [findable("span", manifold.name), tag("div", manifold.evidence, class_="note")]


def _answer(name: str, subject: Triangulation | Link, **options: Any) -> object:
    return shown_answer(name, BY_NAME[name].public_function()(subject, **options))


def shown_answer(name: str, answer: Any) -> object:
    """The answer to a question: its text with any picture, or the triangulations it consists of."""
    form = BY_NAME[name].answer
    if form.picture and (picture := form.picture(answer)):
        return [form.show(form.describe(answer)), figure(picture)]
    if form.parts is None:
        return form.show(form.describe(answer))
    items = [
        tag("li", tag("code", part.isosig()), f" with H₁ = {wording.abelian(part.homology())}")
        for _, part in form.parts(answer)
    ]
    return tag("ul", items) if items else "none"
