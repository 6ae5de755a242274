"""Face pairings: which faces are glued to which, without the permutations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Unpack

from kneser.common import markup, tuning
from kneser.common.arguments import integer
from kneser.common.errors import InvalidInput, LimitExceeded
from kneser.common.run import Options, Run
from kneser.triangulation.census._graphs import MAX_SIZE, GraphSearch, better_numbering

Face = tuple[int, int]


@dataclass(frozen=True, slots=True, init=False, repr=False)
class FacePairing:
    """A connected pairing of the faces of some tetrahedra.

    ``partners[t][f]`` is the ``(tetrahedron, face)`` paired with face f of t, or None.

    >>> pairing = FacePairing.from_text("0 1 0 0 1 0 1 0")
    >>> print(pairing)
    0:1 0:0 bdry bdry
    >>> pairing.partners
    (((0, 1), (0, 0), None, None),)
    """

    partners: tuple[tuple[Face | None, ...], ...]

    def __init__(self, partners: Iterable[Iterable[Sequence[int] | None]]) -> None:
        try:
            rows = tuple(tuple(_face(partner) for partner in row) for row in partners)
        except TypeError:
            raise InvalidInput("a face pairing has a row of four partners a tetrahedron") from None
        _check(rows)
        object.__setattr__(self, "partners", rows)

    @classmethod
    def from_text(cls, text: str) -> FacePairing:
        """Read what :meth:`text` or ``str`` gives. Both forms are Regina's."""
        if not isinstance(text, str):
            raise InvalidInput(f"a face pairing's text must be a string, not {text!r}")
        words = re.findall(r"[^\s|:]+", text.replace("bdry", " bdry 0 "))
        size = len(words) // 8
        if len(words) % 8 or not all(re.fullmatch("[0-9]{1,9}|bdry", word) for word in words):
            raise InvalidInput(
                f"{text[:60]!r} is no face pairing: give a tetrahedron and a face for each face"
            )
        numbers = [size if word == "bdry" else int(word) for word in words]
        pairs = zip(numbers[::2], numbers[1::2], strict=True)
        faces = [None if pair == (size, 0) else pair for pair in pairs]
        return cls(faces[i : i + 4] for i in range(0, len(faces), 4))

    @classmethod
    def _from_graph(cls, graph: bytes) -> FacePairing:
        """The least pairing with the given graph: parallel edges pair their faces in order."""
        size = len(graph) // 4
        rows = []
        for t in range(size):
            row: list[Face | None] = []
            for f, u in enumerate(graph[4 * t : 4 * t + 4]):
                if u == size:
                    row.append(None)
                else:
                    rank = f - graph.index(u, 4 * t) % 4
                    row.append((u, graph.index(t, 4 * u) % 4 + (rank ^ (u == t))))
            rows.append(tuple(row))
        pairing = object.__new__(cls)
        object.__setattr__(pairing, "partners", tuple(rows))
        return pairing

    @property
    def size(self) -> int:
        """The number of tetrahedra."""
        return len(self.partners)

    @property
    def boundary_faces(self) -> int:
        """The number of faces without a partner."""
        return sum(row.count(None) for row in self.partners)

    def text(self) -> str:
        """The line that ``tricensus`` writes and reads."""
        faces = (face or (self.size, 0) for row in self.partners for face in row)
        return " ".join(f"{t} {f}" for t, f in faces)

    def canonical(self) -> FacePairing:
        """The least isomorphic pairing. Two pairings are isomorphic when these are equal."""
        return self._from_graph(self._canonical_graph())

    def _canonical_graph(self) -> bytes:
        size = self.size
        rows = [sorted(face[0] if face else size for face in row) for row in self.partners]
        while labels := better_numbering(graph := bytes(u for row in rows for u in row)):
            order = sorted(range(size), key=labels.__getitem__)
            labels.append(size)
            rows = [sorted(labels[u] for u in rows[t]) for t in order]
        return graph

    def _words(self) -> list[list[str]]:
        return [[f"{p[0]}:{p[1]}" if p else "bdry" for p in row] for row in self.partners]

    def __str__(self) -> str:
        return " | ".join(map(" ".join, self._words()))

    def __repr__(self) -> str:
        return f"FacePairing.from_text({str(self)!r})"

    def _repr_html_(self) -> str:
        header = ["Tetrahedron", *(f"Face {f}" for f in range(4))]
        rows = ([t, *row] for t, row in enumerate(self._words()))
        return markup.card("Face pairing", (), markup.table(header, rows, self.size))


def face_pairings(
    n: int, *, boundary: bool | int | None = False, **options: Unpack[Options]
) -> Iterator[FacePairing]:
    """Yield each connected pairing of the faces of n tetrahedra once, in canonical form.

    ``boundary`` is False for no unpaired faces, True for some, None for either, or their number.

    >>> [sum(1 for _ in face_pairings(n)) for n in range(1, 7)]
    [1, 2, 4, 10, 28, 97]
    """
    size = census_size(n)
    return _stream(size, boundary_range(size, boundary), Run(**options))


def _stream(size: int, unglued: range, run: Run) -> Iterator[FacePairing]:
    with run:
        for graph in graphs(size, unglued, run):
            run.found += 1
            yield FacePairing._from_graph(graph)


def graphs(size: int, unglued: range, run: Run) -> Iterator[bytes]:
    """The canonical graphs of the face pairings whose number of boundary faces is in a range."""
    if size and unglued:
        search = GraphSearch(size, unglued[0], unglued[-1])
        while not search.finished:
            run.tick()
            yield from search.advance(tuning.PAIRING_STEPS)


def census_size(n: int) -> int:
    """Check a number of tetrahedra."""
    size = integer(n, "the number of tetrahedra", least=0)
    if size > MAX_SIZE:
        raise LimitExceeded(f"a census has at most {MAX_SIZE} tetrahedra, not {size}")
    return size


def boundary_range(size: int, boundary: bool | int | None) -> range:
    """The numbers of boundary faces that the ``boundary`` argument allows."""
    possible = range(0, 2 * size + 3, 2)  # a spanning tree takes 2 * size - 2 faces
    if boundary is None:
        return possible
    if isinstance(boundary, bool):
        return possible[1:] if boundary else possible[:1]
    count = integer(boundary, "boundary", least=0)
    if count % 2:
        raise InvalidInput(f"faces are glued in pairs, so {count} cannot be left as boundary")
    return possible[count // 2 : count // 2 + 1]


def as_pairing(value: Any) -> FacePairing:
    """A pairing from itself, its text, or Regina's ``FacetPairing3``."""
    if isinstance(value, FacePairing):
        return value
    return FacePairing.from_text(value.textRep() if hasattr(value, "textRep") else value)


def _face(partner: Sequence[int] | None) -> Face | None:
    if partner is None:
        return None
    if len(partner) != 2:
        raise InvalidInput(f"a partner is (tetrahedron, face) or None, not {partner!r}")
    return integer(partner[0], "a tetrahedron", least=0), integer(partner[1], "a face", least=0)


def _check(rows: tuple[tuple[Face | None, ...], ...]) -> None:
    if set(map(len, rows)) != {4}:
        raise InvalidInput("a face pairing needs a tetrahedron or more, each with four faces")
    size = census_size(len(rows))
    for t, row in enumerate(rows):
        for f, partner in enumerate(row):
            if partner is None:
                continue
            u, g = partner
            if u >= size or g > 3:
                raise InvalidInput(f"face {t}:{f} is paired with {u}:{g}, which does not exist")
            if partner == (t, f):
                raise InvalidInput(f"face {t}:{f} is paired with itself")
            if rows[u][g] != (t, f):
                raise InvalidInput(f"face {t}:{f} is paired with {u}:{g}, but not {u}:{g} with it")
    reached = [0]
    for t in reached:
        reached.extend({face[0] for face in rows[t] if face}.difference(reached))
    if len(reached) < size:
        raise InvalidInput("the face pairing is not connected")
