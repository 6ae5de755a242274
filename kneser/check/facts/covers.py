"""Listing the connected covers of one degree, within a limit on the work."""

from collections.abc import Iterator

from ..core.triangulation import Partition, Table, Triangulation
from ..core.values import require

#: Entry ``degree * (4t + f) + s`` is the sheet beyond face f of t on sheet s, or None if unknown.
Sheets = list[int | None]


class Work:
    """A count of the small steps that a rule may still take."""

    def __init__(self, limit: int, task: str) -> None:
        self.left, self.complaint = limit, f"{task} takes more than {limit:,} steps"

    def spend(self, steps: int) -> None:
        self.left -= steps
        require(self.left >= 0, self.complaint)


class Covers:
    """The covers of a connected table, one for each conjugacy class of subgroups.

    Faces in a spanning tree keep every sheet. The others are filled in, entry by entry, in every
    way that the edges allow. ``faces`` only says which come first, for both purposes.
    """

    def __init__(self, piece: Triangulation, faces: list[int], degree: int, work: Work) -> None:
        self.degree, self.work = degree, work
        self.gluings = [(u, p) for _, _, u, p in piece.glued]
        self.back = [4 * u + p[f] for _, f, u, p in piece.glued]
        forest, tree = Partition(), set()
        for face in [*faces, *range(len(self.back))]:
            if forest.join(face // 4, self.back[face] // 4):
                tree |= {face, self.back[face]}
        sides = (side for face in faces for side in (face, self.back[face]))
        self.first = [face for face in dict.fromkeys(sides) if face not in tree]
        self.all = [face for face in range(len(self.back)) if face not in tree]
        loops = ([4 * t + c for t, _, _, c, _ in wedges] for wedges in piece.edges)
        self.relators = [[face for face in loop if face not in tree] for loop in loops]
        work.spend(sum(len(word) ** 2 for word in self.relators))
        self.starting: list[list[list[int]]] = [[] for _ in self.back]
        for word in self.relators:
            for k, face in enumerate(word):
                self.starting[face].append(word[k:] + word[:k])
        self.blank: Sheets = [
            sheet if face in tree else None
            for face in range(len(self.back))
            for sheet in range(degree)
        ]

    def __iter__(self) -> Iterator[Table]:
        seen, n = set(), len(self.back) // 4
        for sheets in self._actions():
            self.work.spend(self.degree * len(sheets))
            if (name := min(self._from(sheets, s) for s in range(self.degree))) not in seen:
                seen.add(name)
                faces = [
                    (u + n * (sheets[self.degree * face + s] or 0), p)
                    for s in range(self.degree)
                    for face, (u, p) in enumerate(self.gluings)
                ]
                yield [[*faces[k : k + 4]] for k in range(0, len(faces), 4)]

    def _from(self, sheets: Sheets, base: int) -> tuple[int, ...]:
        """The action, with the sheets numbered as they are reached from a base."""
        order, images = [base], []
        for sheet in order:
            for face in self.all:
                if (image := sheets[self.degree * face + sheet] or 0) not in order:
                    order.append(image)
                images.append(order.index(image))
        return tuple(images)

    def _actions(self) -> Iterator[Sheets]:
        """An unknown entry leads to one of the sheets reached so far, or else to the next."""
        degree, start = self.degree, self.blank.copy()
        self._deduce(start, [(word, 0) for word in self.relators])
        waiting = [(start, 1)]
        while waiting:
            sheets, reached = waiting.pop()
            gaps = (
                (face, s)
                for faces in (self.first, self.all)
                for s in range(reached)
                for face in faces
                if sheets[degree * face + s] is None
            )
            if (gap := next(gaps, None)) is None:
                yield from [sheets] * (reached == degree)
                continue
            face, sheet = gap
            for image in range(min(reached + 1, degree)):
                if sheets[degree * self.back[face] + image] is None:
                    self.work.spend(10 + len(sheets) // 20)
                    trial = sheets.copy()
                    loops = [(word, image) for word in self.relators if image == reached]
                    if self._deduce(trial, loops + self._set(trial, face, sheet, image)):
                        waiting.append((trial, max(reached, image + 1)))

    def _set(
        self, sheets: Sheets, face: int, sheet: int, image: int
    ) -> list[tuple[list[int], int]]:
        """Fill in an entry and its inverse. Returns the loops that start with either."""
        back = self.back[face]
        sheets[self.degree * face + sheet], sheets[self.degree * back + image] = image, sheet
        return [(w, sheet) for w in self.starting[face]] + [(w, image) for w in self.starting[back]]

    def _deduce(self, sheets: Sheets, loops: list[tuple[list[int], int]]) -> bool:
        """Follow each loop from both ends, and fill in a single gap. False if one cannot close."""
        degree, back, steps, closes = self.degree, self.back, 0, True
        while loops and closes:
            word, head = loops.pop()
            i, j, tail = 0, len(word), head
            steps += j + 1
            while i < j and (beyond := sheets[degree * word[i] + head]) is not None:
                i, head = i + 1, beyond
            while i < j and (beyond := sheets[degree * back[word[j - 1]] + tail]) is not None:
                j, tail = j - 1, beyond
            if j == i + 1:
                loops += self._set(sheets, word[i], head, tail)
            closes = i < j or head == tail
        self.work.spend(steps)
        return closes
