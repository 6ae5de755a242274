"""Seifert fibred spaces over any base, and the normal form of their parameters.

The regular fibre is f. A section over the base, less discs round the exceptional fibres, has the
boundary curves q round those discs and o on the boundary tori. A fibre (α, β) makes α q + β f bound
a disc, and in homology the q and o add up to b f, with twice each cross-cap and once each
reflector. The classification is Seifert's, extended to reflectors by Fintushel.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from kneser.common.wording import digits

Fibre = tuple[int, int]

#: What a loop in the base does: a pair of signs, for the fibre and for the base's orientation.
Holonomy = tuple[int, int]

_HOLONOMIES: dict[str, tuple[Holonomy, ...]] = {
    "o1": ((1, 1),),
    "o2": ((1, 1), (-1, 1)),
    "n1": ((1, 1), (1, -1)),
    "n2": ((1, 1), (-1, -1)),
    "n3": ((1, 1), (-1, 1), (1, -1), (-1, -1)),
    "n4": ((1, 1), (-1, 1), (1, -1), (-1, -1)),
}

#: Short names, by cross-caps, orientability, punctures and reflectors.
SURFACES = {
    (0, True, 0, 0): "S2",
    (2, True, 0, 0): "T",
    (1, False, 0, 0): "RP2",
    (2, False, 0, 0): "KB",
    (0, True, 1, 0): "D",
    (0, True, 0, 1): "D_",
    (1, False, 1, 0): "M",
    (1, False, 0, 1): "M_",
    (0, True, 2, 0): "A",
    (0, True, 1, 1): "A_",
    (0, True, 0, 2): "A=",
}


class Base(NamedTuple):
    """A base surface without its punctures, and the way in which its loops act on the fibre.

    ``crosscaps`` is 2 - χ once every boundary is capped, so a handle counts as two. ``kind`` is
    Seifert's class. A twisted reflector is one along which the fibre is reversed.
    """

    crosscaps: int = 0
    kind: str = "o1"
    reflectors: int = 0
    twisted: int = 0

    @classmethod
    def of(
        cls,
        crosscaps: int,
        loops: Iterable[Holonomy],
        reversing: int,
        reflectors: int,
        twisted: int,
    ) -> Base:
        """The base whose loops generate these holonomies.

        ``reversing`` cross-caps reverse the fibre. Only its parity is an invariant, the cup product
        of the two characters, and it is all that tells class n3 from n4.
        """
        group = {(1, 1), *loops, *([(-1, 1)] if twisted else [])}
        if len(group) <= 2:
            kind = next(kind for kind, members in _HOLONOMIES.items() if group == set(members))
        else:
            kind = "n3" if twisted or (crosscaps - reversing) % 2 else "n4"
        return cls(crosscaps, kind, reflectors, twisted)

    @property
    def holonomies(self) -> tuple[Holonomy, ...]:
        return _HOLONOMIES[self.kind]

    @property
    def reversing(self) -> int:
        """How many cross-caps reverse the fibre, in the standard presentation."""
        preserving = {"n2": 0, "n3": 1, "n4": 2}.get(self.kind, self.crosscaps)
        return self.crosscaps - preserving

    @property
    def is_orientable(self) -> bool:
        return self.kind[0] == "o"

    @property
    def has_reflector(self) -> bool:
        return bool(self.reflectors or self.twisted)

    @property
    def reverses_fibre(self) -> bool:
        return self.kind not in ("o1", "n1")

    @property
    def reverses_space(self) -> bool:
        """Some loop reverses the orientation of the total space, so any β may change its sign."""
        return self.kind not in ("o1", "n2")

    def plus(self, other: Base) -> Base:
        """The connected sum."""
        return Base.of(
            self.crosscaps + other.crosscaps,
            self.holonomies + other.holonomies,
            self.reversing + other.reversing,
            self.reflectors + other.reflectors,
            self.twisted + other.twisted,
        )

    def with_handle(self, holonomy: Holonomy) -> Base:
        """Two punctures joined, by a tube that a loop of this holonomy runs through."""
        loops = (*self.holonomies, holonomy)
        return Base.of(self.crosscaps + 2, loops, self.reversing, self.reflectors, self.twisted)

    def name(self, punctures: int) -> str:
        mirrors = self.reflectors + self.twisted
        name = SURFACES.get((self.crosscaps, self.is_orientable, punctures, mirrors))
        if name is None:
            name = f"Or, g={self.crosscaps // 2}"
            name = name if self.is_orientable else f"Non-or, g={self.crosscaps}"
            holes = {
                "puncture": punctures,
                "reflector": self.reflectors,
                "twisted reflector": self.twisted,
            }
            name += "".join(f" + {k} {noun}{'s' * (k > 1)}" for noun, k in holes.items() if k)
        return f"{name}/{self.kind}" if self.reverses_fibre else name


SPHERE = Base()


class Seifert(NamedTuple):
    """A fibration. ``fibres`` are sorted, with 0 < β < α; ``boundaries`` counts unglued tori."""

    base: Base = SPHERE
    fibres: tuple[Fibre, ...] = ()
    b: int = 0
    boundaries: int = 0

    def plus(self, *fibres: Fibre) -> Seifert:
        """With more fibres, each any coprime pair with α ≠ 0."""
        pairs = [(a, b) if a > 0 else (-a, -b) for a, b in fibres]
        exceptional = sorted([*self.fibres, *((a, b % a) for a, b in pairs if a > 1)])
        b = self.b + sum(b // a for a, b in pairs)
        return Seifert(self.base, tuple(exceptional), b, self.boundaries)

    def mirror(self) -> Seifert:
        """The parameters after reversing either the fibre or the base."""
        fibres = tuple(sorted((a, a - b) for a, b in self.fibres))
        return Seifert(self.base, fibres, -self.b - len(fibres), self.boundaries)

    @property
    def is_orientable(self) -> bool:
        return not self.base.reverses_space and not self.base.has_reflector

    @property
    def euler_number(self) -> Fraction:
        """Up to sign, and for a closed orientable space."""
        return sum((Fraction(b, a) for a, b in self.fibres), Fraction(self.b))

    @property
    def orbifold_characteristic(self) -> Fraction:
        holes = self.base.reflectors + self.base.twisted + self.boundaries
        surface = Fraction(2 - self.base.crosscaps - holes)
        return surface - sum(1 - Fraction(1, a) for a, _ in self.fibres)

    @property
    def period(self) -> int:
        """What may be added to b without changing the space or its glued tori: 0, 1 or 2."""
        if self.boundaries or self.base.has_reflector:
            return 1
        if self.base.reverses_space:
            return 1 if (2, 1) in self.fibres else 2
        return 0

    def reduced(self) -> Seifert:
        """The least parameters that keep the directions of the fibre and the base."""
        space = self
        if self.base.reverses_space:
            small = ((a, b if 2 * b <= a else -b) for a, b in self.fibres)
            space = self._replace(fibres=()).plus(*small)
        return space._replace(b=space.b % self.period) if self.period else space

    def spellings(self) -> Iterator[tuple[tuple[object, ...], Seifert, int]]:
        """A closed or bounded space and its mirror image, with keys that put Regina's first."""
        for sign, image in (1, self), (-1, self.mirror()):
            space = image.reduced()
            if space.base.reverses_space and space.b and space.fibres:
                *rest, (a, b) = space.fibres
                space = Seifert(space.base, tuple(sorted([*rest, (a, a - b)])))
            yield (-space.b, sum(2 * b > a for a, b in space.fibres), space.fibres), space, sign

    def folded(self) -> tuple[Fibre, ...]:
        """The fibres as they are written, with b in the last."""
        *rest, (a, b) = self.fibres or ((1, 0),)
        return (*rest, (a, b + a * self.b)) if self.fibres or self.b else ()

    def name(self, joints: int = 0) -> str:
        """Regina's spelling, for a space that has so many glued tori."""
        base = self.base.name(self.boundaries + joints)
        if fibres := self.folded():
            return f"SFS [{base}: {' '.join(f'({digits(a)},{digits(b)})' for a, b in fibres)}]"
        return f"{base} {'x~' if self.base.reverses_fibre else 'x'} S1"
