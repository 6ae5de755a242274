"""Seifert fibred pieces glued along tori, and the removal of every torus that is not needed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import NamedTuple

from kneser.common.run import Run
from kneser.triangulation.algebra.smith import cokernel
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.manifolds.matrices import Matrix, completion, signs, twist
from kneser.triangulation.manifolds.seifert import SPHERE, Base, Seifert

#: The two fibrations of the twisted I-bundle over the Klein bottle, and the second in the first.
KLEIN_OVER_DISC = Seifert(SPHERE, ((2, 1), (2, 1)))
KLEIN_OVER_BAND = Seifert(Base(1, "n2"))
_BAND_IN_DISC = Matrix(-1, 1, -1, 0)

#: The two kinds of fibration of the Möbius band times the circle.
BAND = Seifert(Base(1, "n1"))
MIRRORED_ANNULUS = Seifert(Base(reflectors=1))


class Joint(NamedTuple):
    """A torus between two pieces. The matrix gives (f, o) on the right in those on the left."""

    left: int
    right: int
    matrix: Matrix

    def reversed(self) -> Joint:
        return Joint(self.right, self.left, self.matrix.inverse())


class Graph(NamedTuple):
    """A connected graph manifold. If it is orientable, the bases (f, o) of piece 0 orient it."""

    pieces: tuple[Seifert, ...]
    joints: tuple[Joint, ...] = ()

    def degree(self, piece: int) -> int:
        return sum((left == piece) + (right == piece) for left, right, _ in self.joints)

    def orientations(self) -> dict[int, int]:
        """The sign of each piece against piece 0, carried along a spanning tree."""
        orientation = {0: 1}
        for left, right, matrix in walk(self.joints):
            orientation[right] = -orientation[left] * matrix.det
        return orientation

    def homology(self, run: Run | None = None) -> AbelianGroup:
        """From the presentation of each piece, two relations a joint, and Z for each cycle."""
        generators = count()
        relations: list[list[tuple[int, int]]] = []
        fibres = [next(generators) for _ in self.pieces]
        sections = [[(f, -piece.b)] for f, piece in zip(fibres, self.pieces, strict=True)]
        for f, section, (base, exceptional, _, boundaries) in zip(
            fibres, sections, self.pieces, strict=True
        ):
            section += [
                (next(generators), 2 - 2 * base.is_orientable) for _ in range(base.crosscaps)
            ]
            holes = boundaries + base.reflectors + base.twisted
            section += [(next(generators), 1) for _ in range(holes)]
            for alpha, beta in exceptional:
                section.append((q := next(generators), 1))
                relations.append([(q, alpha), (f, beta)])
            for k in range(base.reflectors + base.twisted):
                relations.append([(half := next(generators), 2), (f, -1)])
                if k < base.twisted:
                    relations.append([(half, 2)])
            if base.reverses_fibre:
                relations.append([(f, 2)])
        for left, right, (a, b, c, d) in self.joints:
            here, there = next(generators), next(generators)
            sections[left].append((here, 1))
            sections[right].append((there, 1))
            relations.append([(fibres[left], a), (here, b), (fibres[right], -1)])
            relations.append([(fibres[left], c), (here, d), (there, -1)])
        cycles = len(self.joints) - len(self.pieces) + 1
        return cokernel(next(generators) + cycles, (), list(map(_row, relations + sections)), run)


def _row(terms: Iterable[tuple[int, int]]) -> dict[int, int]:
    row: dict[int, int] = {}
    for generator, coefficient in terms:
        row[generator] = row.get(generator, 0) + coefficient
    return {generator: coefficient for generator, coefficient in row.items() if coefficient}


def walk(joints: Iterable[Joint], start: int = 0) -> Iterator[Joint]:
    """A spanning tree, as joints that each lead from a piece already reached to a new one."""
    around: dict[int, list[Joint]] = {start: []}
    for joint in joints:
        around.setdefault(joint.left, []).append(joint)
        around.setdefault(joint.right, []).append(joint.reversed())
    queue, reached = [start], {start}
    for piece in queue:
        for joint in around[piece]:
            if joint.right not in reached:
                reached.add(joint.right)
                queue.append(joint.right)
                yield joint


def simplified(graph: Graph) -> Graph | None:
    """The same oriented manifold, in which no joint has matching fibres and no piece is trivial.

    A torus bundle may be left as T × I glued to itself. The result is None if a fibre bounds a disc
    and there is more to the manifold than two solid tori: that is a connected sum.
    """
    work = _Workshop(dict(enumerate(graph.pieces)), graph.joints)
    for i, sign in graph.orientations().items():
        work.redirect(i, 1, sign)
    try:
        work.finish()
    except _Compressible:
        return None
    number = {old: new for new, old in enumerate(work.pieces)}
    joints = (Joint(number[left], number[right], m) for left, right, m in work.joints)
    return Graph(tuple(work.pieces.values()), tuple(joints))


def merged(
    pieces: Mapping[int, Seifert], joints: Iterable[Joint]
) -> tuple[dict[int, Seifert], dict[int, Joint]]:
    """`simplified`, for pieces that are oriented alike, and of which none is a solid torus.

    An end of a joint that is not among the pieces stands for a torus with a basis of its own, such
    as a cusp of a hyperbolic manifold. It is kept, and nothing is merged with it. The joints that
    are left come back by their old numbers, and keep their directions unless a T × I was removed.
    """
    work = _Workshop(dict(pieces), joints)
    work.finish()
    return work.pieces, dict(zip(work.numbers, work.joints, strict=True))


class _Compressible(Exception):
    """A regular fibre bounds a disc."""


class _Workshop:
    """A graph under change. If it is orientable, all its pieces are oriented alike throughout."""

    def __init__(self, pieces: dict[int, Seifert], joints: Iterable[Joint]) -> None:
        self.pieces, self.joints = pieces, list(joints)
        self.numbers = list(range(len(self.joints)))  # that the joints had at first

    def finish(self) -> None:
        """Remove every joint that can be, and fibre each Klein bottle I-bundle over the disc."""
        while any(self.removes(i, backwards) for i, backwards in self.ends()):
            pass
        for i in self.pieces:
            if self._is(i, KLEIN_OVER_BAND, 1):
                self._refibre(i, KLEIN_OVER_DISC, _BAND_IN_DISC.inverse())

    def ends(self) -> list[tuple[int, bool]]:
        """The ends of the joints. Solid tori go first: no other rule allows for them."""
        ends = [(i, backwards) for i in range(len(self.joints)) for backwards in (False, True)]
        solid = set(filter(self._is_solid, self.pieces))
        return sorted(ends, key=lambda end: self.joints[end[0]][end[1]] not in solid)

    def removes(self, index: int, backwards: bool) -> bool:
        """Remove a joint, if the piece at one end allows it."""
        if self.joints[index][backwards] not in self.pieces:
            return False
        if backwards:
            self.joints[index] = self.joints[index].reversed()
        left, right, matrix = self.joints[index]
        if self._is_solid(left):
            self._fill(index)
        elif right in self.pieces and (matrix.b == 0 or self._refibres_to_match(index)):
            self._merge(index)
        elif left != right and self._is(left, Seifert(), 2):
            self._shorten(index)
        else:
            if backwards:
                self.joints[index] = self.joints[index].reversed()
            return False
        del self.numbers[index]
        return True

    def _degree(self, i: int) -> int:
        return sum((left == i) + (right == i) for left, right, _ in self.joints)

    def _is(self, i: int, model: Seifert, degree: int) -> bool:
        return self.pieces[i]._replace(b=0) == model and self._degree(i) == degree

    def _is_solid(self, i: int) -> bool:
        base, fibres, _, boundaries = self.pieces[i]
        return base == SPHERE and len(fibres) <= 1 and not boundaries and self._degree(i) == 1

    def _rebase(self, i: int, change: Matrix, most: int | None = None) -> None:
        """Change the basis in the tori of a piece: in all, or in the first ``most``."""
        ends = [(k, s) for k, joint in enumerate(self.joints) for s in (0, 1) if joint[s] == i]
        for k, side in ends[:most]:
            left, right, m = self.joints[k]
            self.joints[k] = Joint(left, right, change @ m if side else m @ change.inverse())

    def redirect(self, i: int, fibre: int, base: int) -> None:
        """Multiply the directions of a piece's fibre and base by these signs."""
        if fibre != base:
            self.pieces[i] = self.pieces[i].mirror()
        if (fibre, base) != (1, 1):
            self._rebase(i, signs(fibre, base))

    def _untwist(self, i: int) -> None:
        """Make b zero, by moving the section in one torus."""
        self._rebase(i, twist(-self.pieces[i].b), 1)
        self.pieces[i] = self.pieces[i]._replace(b=0)

    def _refibre(self, i: int, space: Seifert, basis: Matrix) -> None:
        self._untwist(i)
        self._rebase(i, basis)
        self.pieces[i] = space

    def _fill(self, index: int) -> None:
        """A solid torus becomes a fibre of its neighbour."""
        left, right, matrix = self.joints[index]
        alpha, beta = _meridian(self.pieces[left], matrix)
        if alpha == 0:
            if not self._is_solid(right):
                raise _Compressible
            # With its meridian as o, any curve f + k o is a fibre of the neighbour.
            (order, shift), *_ = self.pieces[right].folded() or ((1, 0),)
            self._rebase(right, Matrix(0, -1, 1, 0) @ completion(shift, -order))
            self.pieces[right] = Seifert()
            if _meridian(self.pieces[left], self.joints[index].matrix)[0] == 0:
                self._rebase(right, Matrix(1, 1, 0, 1))
            alpha, beta = _meridian(self.pieces[left], self.joints[index].matrix)
        self.pieces[right] = self.pieces[right].plus((alpha, beta))
        del self.pieces[left], self.joints[index]

    def _refibres_to_match(self, index: int) -> bool:
        """Fibre the left piece like the right, if it is an I-bundle that can be."""
        left, right, _ = self.joints[index]
        if self._is(left, Seifert(boundaries=1), 1):
            self._refibre(left, Seifert(boundaries=1), self._matching_basis(index))
        elif self._is(left, BAND, 1) or self._is(left, MIRRORED_ANNULUS, 1):
            # In the fundamental group Z², just one class of the torus modulo 2 is a square: o if
            # the base is the band, and f if it is the annulus. Any fibre will do.
            basis = self._matching_basis(index)
            if self._is(left, BAND, 1):
                square = Matrix(0, 1, 1, 0) @ basis.inverse()
            else:
                square = basis.inverse()
            if square.b % 2:
                self._refibre(left, BAND, twist(square.a) @ basis)
            else:
                self._refibre(left, MIRRORED_ANNULUS, basis)
        else:
            return self._refibres_klein(index, left) or self._refibres_klein(index, left, right)
        return True

    def _matching_basis(self, index: int) -> Matrix:
        """A basis on the left, oriented as before, that starts with the fibre of the right."""
        self._untwist(self.joints[index].left)
        return completion(*self.joints[index].matrix[:2])

    def _refibres_klein(self, index: int, *chosen: int) -> bool:
        """Give one or two Klein bottle I-bundles their other fibration, if then they match."""
        if not all(
            self._is(k, KLEIN_OVER_DISC, 1) or self._is(k, KLEIN_OVER_BAND, 1) for k in chosen
        ):
            return False
        for _ in range(2):  # the second round undoes the first
            for k in chosen:
                if self.pieces[k].fibres:
                    self._refibre(k, KLEIN_OVER_BAND, _BAND_IN_DISC)
                else:
                    self._refibre(k, KLEIN_OVER_DISC, _BAND_IN_DISC.inverse())
            if self.joints[index].matrix.b == 0:
                return True
        return False

    def _merge(self, index: int) -> None:
        """Join two fibrations, or one to itself, along a torus in which their fibres agree."""
        left, right, matrix = self.joints[index]
        if left != right:
            self.redirect(left, matrix.a, -matrix.d)
        a, _, c, d = self.joints.pop(index).matrix
        first = self.pieces[left]
        if left == right:  # d o' = o + c d f
            self.pieces[left] = first._replace(
                base=first.base.with_handle((a, -d)), b=first.b + c * d
            )
            return
        second = self.pieces[right]
        boundaries = first.boundaries + second.boundaries
        whole = Seifert(
            first.base.plus(second.base), first.fibres, first.b + second.b - c, boundaries
        )
        self.pieces[right] = whole.plus(*second.fibres)
        del self.pieces[left]
        self.joints = [
            Joint(right if i == left else i, right if j == left else j, m)
            for i, j, m in self.joints
        ]

    def _shorten(self, index: int) -> None:
        """Remove T × I from between two joints."""
        middle = self.joints[index].left
        self._untwist(middle)
        _, right, onward = self.joints.pop(index)
        other = next(k for k, joint in enumerate(self.joints) if middle in joint[:2])
        joint = self.joints[other]
        left, _, inward = joint if joint.right == middle else joint.reversed()
        self.joints[other] = Joint(left, right, onward @ signs(1, -1) @ inward)
        del self.pieces[middle]


def _meridian(solid: Seifert, outward: Matrix) -> tuple[int, int]:
    """The fibre (α, β) that a solid torus adds to its neighbour. In its own basis, q = -o."""
    (alpha, beta), *_ = solid.folded() or ((1, 0),)
    a, b, c, d = outward.inverse()
    return beta * b - alpha * d, beta * a - alpha * c
