"""Knots and links in the 3-sphere, given by planar diagrams."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Unpack

from kneser.common import markup
from kneser.common.arguments import flag, integer
from kneser.common.errors import InvalidInput
from kneser.common.run import Options, Run
from kneser.common.wording import noun_for
from kneser.triangulation.links import braids, codes, diagram, reidemeister, signatures
from kneser.triangulation.links.diagram import Crossing, Pass, Strand
from kneser.triangulation.syntax.limits import MAX_CROSSINGS, InputTooLarge
from kneser.triangulation.syntax.tokens import signature_generation

if TYPE_CHECKING:
    from kneser.triangulation.triangulation import Triangulation

Code = str | Iterable[int] | Iterable[Iterable[int]]


class Link:
    """An oriented knot or link diagram. Build one with a ``from_`` method.

    Every diagram is planar. A PD code cannot express a component without crossings, so each such
    component gets a kink, unless it is the whole diagram. ``==`` compares diagrams, not links.

    >>> trefoil = Link.from_braid([1, 1, 1])
    >>> trefoil
    <Link: a knot with 3 crossings>
    >>> trefoil.pd_code()
    [(4, 2, 5, 1), (2, 6, 3, 5), (6, 4, 1, 3)]
    """

    __slots__ = ("_code", "_strands")
    _code: tuple[Crossing, ...]
    _strands: tuple[Strand, ...]

    def __init__(self, *_: object) -> None:
        raise InvalidInput(
            "build a Link with Link.from_pd, from_dt, from_gauss, from_braid, "
            "from_signature or torus"
        )

    @classmethod
    def from_pd(cls, code: Code) -> Link:
        """Read a planar diagram code: lists of four arcs, or text such as ``PD[X[1,5,2,4], ...]``.

        Each crossing lists its arcs anticlockwise from the incoming under-arc. Labels may be any
        integers, and are kept. Components come in the order of their least labels. The empty code
        is the unknot. The Knot Atlas's ``X1425 X3641 X5263`` and ``PD[Loop[1]]`` are read too.
        """
        crossings, loops = codes.read_pd(code)
        mate = diagram.mates_of_code(crossings)
        _require_planar(mate)
        strands = tuple(diagram.strands_of_code(crossings, mate))
        if loops:
            return cls._from_passes(_trusted(crossings, strands)._passes() + [[]] * loops)
        return _trusted(crossings, strands or ((),))

    @classmethod
    def from_dt(cls, code: Code) -> Link:
        """Read a Dowker–Thistlethwaite code.

        ``[4, 6, 2]``, ``"4 6 2"``, ``"DTCode[4, 6, 2]"`` and ``"bca"`` are read as Regina reads
        them. ``[(4, 6, 2)]``, with a tuple for each component, ``"DT:[(4,6,2)]"`` and
        ``"DT:cacbca"`` are read as SnapPy does, which gives the mirror image. The code does not
        determine the chirality of each summand, unless it carries SnapPy's flips, as in
        ``"DT:cacbca.001"``.
        """
        return cls._from_passes(codes.read_dt(code))

    @classmethod
    def from_gauss(cls, code: Code) -> Link:
        """Read a Gauss code: ``[1, -2, 3, -1, 2, -3]``, positive for over, or such a list for
        each component, or the Knot Atlas's ``"GaussCode[...]"``. Only Regina's signed and oriented
        forms, ``"O1+U2+O3+U1+O2+U3+"`` and ``"+<1 ->2 +<3 ->1 +<2 ->3"``, determine chirality.
        """
        return cls._from_passes(codes.read_gauss(code))

    @classmethod
    def from_braid(cls, word: str | Iterable[int | Iterable[int]]) -> Link:
        """The closure of a braid: ±i is a positive or negative crossing of strands i and i + 1.

        The number of strands may come first, as in ``"BR[2, {1, 1, 1}]"`` and ``"{2, {1, 1}}"``.
        Where KnotInfo gives two words for a knot, the first is read.
        """
        return cls._from_passes(codes.read_braid(word))

    @classmethod
    def from_signature(cls, signature: str) -> Link:
        """Read one of Regina's knot or link signatures, ``"dabcabcv-"`` or ``"dh9K"``."""
        return cls._from_passes(signatures.read(signature))

    @classmethod
    def torus(cls, p: int, q: int) -> Link:
        """The torus link T(p, q), with gcd(p, q) components. Its crossings have the sign of p q.

        >>> Link.torus(3, 7)
        <Link: a knot with 14 crossings>
        """
        return cls._from_passes(braids.torus(integer(p, "p"), integer(q, "q")))

    @classmethod
    def _from_passes(cls, components: Sequence[Sequence[Pass]]) -> Link:
        """Build a diagram on the crossings 0, 1, ... from the passes of each component."""
        strands = [tuple(step.end for step in component) for component in components]
        count = sum(map(len, strands)) // 2
        if max(count, len(strands)) > MAX_CROSSINGS:
            raise InputTooLarge(f"a diagram may have at most {MAX_CROSSINGS:,} crossings")
        steps = [step for component in components for step in component]
        over = sorted((step.crossing, step.sign) for step in steps if step.is_over)
        under = sorted((step.crossing, step.sign) for step in steps if not step.is_over)
        if over != under or [c for c, _ in over] != list(range(count)):
            raise InvalidInput(
                "each crossing must be passed over once and under once, with one sign"
            )
        for index, strand in enumerate(strands):
            if not strand and len(strands) > 1:
                strands[index] = diagram.kink(count)
                count += 1
        _require_planar(diagram.mates_of_strands(strands))
        return _trusted(diagram.code_of_strands(strands), tuple(strands))

    def _passes(self) -> list[list[Pass]]:
        sign = diagram.signs(self._strands)
        return [
            [Pass(end // 4, end % 2 == 1, sign[end // 4]) for end in strand]
            for strand in self._strands
        ]

    @property
    def crossing_count(self) -> int:
        """The number of crossings in this diagram."""
        return len(self._code)

    @property
    def component_count(self) -> int:
        """The number of components: 1 for a knot."""
        return len(self._strands)

    @property
    def writhe(self) -> int:
        """The sum of the signs of the crossings."""
        return sum(diagram.signs(self._strands).values())

    def pd_code(self) -> list[Crossing]:
        """The PD code: as it was given, or else with arcs 1, 2, ... along the components."""
        return list(self._code)

    def signature(self, *, generation: int = 1, mirror: bool = True, reverse: bool = True) -> str:
        """Regina's signature: the same text exactly for diagrams that are the same on the sphere.

        As in Regina, a diagram has the signature of its mirror image unless ``mirror`` is False,
        and forgets the directions of its components unless ``reverse`` is False. Generation 2 is
        Regina 8's shorter form. A split circle is written without its kink.

        >>> Link.torus(2, 3).signature(), Link.torus(2, -3).signature(generation=2, mirror=False)
        ('dabcabcv-', 'dhfK')
        """
        return signatures.write(
            self._passes(),
            signature_generation(generation),
            mirror=flag(mirror, "mirror"),
            reverse=flag(reverse, "reverse"),
        )

    def mirror(self) -> Link:
        """The mirror image, made by changing every crossing."""
        return self._from_passes(
            [[Pass(c, not over, -sign) for c, over, sign in steps] for steps in self._passes()]
        )

    def simplify(self, **options: Unpack[Options]) -> Link:
        """A diagram of the same link with fewer crossings, or else this one.

        It makes every Reidemeister move that removes crossings, and random ones of type III in
        between. The components keep their order and their directions. The result need not be the
        smallest diagram, and another ``seed`` may do better. Every question about a link starts so.

        >>> Link.from_braid([2, 1, 1, 1, 2, -2, 2, -2]).simplify()
        <Link: a knot with 3 crossings>
        """
        with Run(**options) as run:
            run.tick()
            strands, moves = reidemeister.simplify(self._strands, run.seed)
        code = diagram.code_of_strands(strands) if moves else self._code
        return _trusted(code, strands) if len(code) < len(self._code) else self

    def exterior(self, *, ideal: bool = True, **options: Unpack[Options]) -> Triangulation:
        """A small triangulation of the exterior: ideal, or with real boundary tori.

        Boundary component i belongs to component i of the link. Its peripheral curves are the
        meridian, and the longitude that has linking number 0 with that component, so that
        ``fill([(p, q)])`` is p/q surgery.
        """
        from kneser.triangulation.links.exterior import exterior

        with Run(**options) as run:
            return exterior(simplified(self)._strands, run, ideal=flag(ideal, "ideal"))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Link):
            return NotImplemented
        return (self._code, self.component_count) == (other._code, other.component_count) and (
            diagram.signs(self._strands) == diagram.signs(other._strands)
        )

    def __hash__(self) -> int:
        return hash(self._code)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Link is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Link is immutable")

    def __reduce__(self) -> tuple[object, ...]:
        return _trusted, (self._code, self._strands)

    def __repr__(self) -> str:
        kind = "a knot" if self.component_count == 1 else f"{self.component_count} components"
        count = self.crossing_count
        return f"<Link: {kind} with {count} {noun_for(count, 'crossing')}>"

    def _repr_html_(self) -> str:
        facts = [
            ("components", self.component_count),
            ("crossings", self.crossing_count),
            ("writhe", self.writhe),
        ]
        sign = diagram.signs(self._strands)
        rows = ((c, arcs, f"{sign[c]:+}") for c, arcs in enumerate(self._code))
        table = markup.table(["crossing", "arcs", "sign"], rows, len(self._code))
        return markup.card("Link diagram", facts, markup.details("PD code", table))


class SimplifiedLink(Link):
    """The diagram that a question works on, with the Reidemeister ``moves`` that led to it."""

    __slots__ = ("moves",)
    moves: list[int]


def simplified(link: Link) -> SimplifiedLink:
    """The diagram from which to build an exterior. One that came from here comes back as it is, so
    that `prove` can simplify first, and record the moves for every question."""
    if isinstance(link, SimplifiedLink):
        return link
    strands, moves = reidemeister.simplify(link._strands, seed=0)
    code = diagram.code_of_strands(strands) if moves else link._code
    result = _trusted(code, strands, SimplifiedLink)
    assert isinstance(result, SimplifiedLink)
    object.__setattr__(result, "moves", moves)
    return result


def _trusted(
    code: tuple[Crossing, ...], strands: tuple[Strand, ...], kind: type[Link] = Link
) -> Link:
    link = object.__new__(kind)
    object.__setattr__(link, "_code", code)
    object.__setattr__(link, "_strands", strands)
    return link


def _require_planar(mate: Sequence[int]) -> None:
    if not diagram.is_planar(mate):
        raise InvalidInput(
            "the diagram is not planar, so it is no link in the 3-sphere; "
            "check the order of the entries"
        )
