"""Seifert fibrations of oriented manifolds, and a normal form for the closed ones.

The regular fibre is f. A section over the base, less discs round the exceptional fibres, has the
boundary curves q round those discs and o on the boundary tori, with q·f = o·f = 1. The fibre (α, β)
makes α q + β f bound a disc, and the q and the o add up to b f.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ..cocycles import Slope
from .slopes import complement, image, meet

Fibre = tuple[int, int]


class Frame(NamedTuple):
    """The curves f and o, as slopes on a marked torus."""

    fibre: Slope
    section: Slope

    @classmethod
    def along(cls, fibre: Slope) -> "Frame":
        """This fibre, with some section."""
        p, q = complement(fibre)
        return cls(fibre, (-p, -q))

    def negated(self) -> "Frame":
        return Frame(image((-1, 0), self), image((0, -1), self))


class Seifert(NamedTuple):
    """A fibration, with a frame on each boundary torus.

    Attributes:
        crosscaps: 2 - χ of the base once its holes are capped, so a handle counts as two.
        is_orientable: whether the base is.
        fibres: the exceptional ones, sorted, with 0 < β < α.
        euler: b + Σ β/α, for the sections of the frames.
        frames: by label.
    """

    crosscaps: int
    is_orientable: bool
    fibres: tuple[Fibre, ...]
    euler: Fraction
    frames: dict[int, Frame]

    @classmethod
    def planar(cls, pairs: Iterable[Fibre], euler: Fraction, frames: dict[int, Frame]) -> "Seifert":
        """Over a sphere with holes. The pairs have α ≠ 0, and count only modulo whole turns."""
        positive = ((a, b) if a > 0 else (-a, -b) for a, b in pairs)
        return cls(0, True, tuple(sorted((a, b % a) for a, b in positive if a > 1)), euler, frames)

    @property
    def labels(self) -> list[int]:
        return list(self.frames)

    @property
    def characteristic(self) -> Fraction:
        """The Euler characteristic of the base orbifold."""
        surface = Fraction(2 - self.crosscaps - len(self.frames))
        return surface - sum(1 - Fraction(1, alpha) for alpha, _ in self.fibres)

    @property
    def is_solid_torus(self) -> bool:
        return bool(self.frames) and self.characteristic > 0

    @property
    def is_collar(self) -> bool:
        """Whether it is T² × I."""
        return len(self.frames) == 2 and self.characteristic == 0

    @property
    def is_klein(self) -> bool:
        """Whether it is the twisted I-bundle over the Klein bottle."""
        return len(self.frames) == 1 and self.characteristic == 0

    @property
    def geometry(self) -> str:
        """With boundary there is a choice, and this is the product."""
        chi = self.characteristic
        if self.frames:
            return "H2xR" if chi < 0 else "E3"
        if self.euler:
            return "SL2R" if chi < 0 else "S3" if chi > 0 else "Nil"
        return "H2xR" if chi < 0 else "S2xR" if chi > 0 else "E3"

    def filled(self) -> "Seifert | None":
        """A space over the disc, filled along its torus's meridian. None if that is a fibre."""
        (frame,) = self.frames.values()
        alpha, beta = meet((1, 0), frame.fibre), meet(frame.section, (1, 0))
        if not alpha:
            return None
        return Seifert.planar([*self.fibres, (alpha, beta)], self.euler + Fraction(beta, alpha), {})

    def over_band(self) -> "Seifert":
        """The other fibration of the twisted I-bundle, given that over the disc."""
        ((label, frame),) = self.frames.items()
        other = Frame(image((-int(self.euler), 1), frame), image((-1, 0), frame))
        return Seifert(1, False, (), Fraction(), {label: other})

    def mirror(self) -> "Seifert":
        """The normal form of a closed space with the opposite orientation."""
        fibres = tuple(sorted((alpha, alpha - beta) for alpha, beta in self.fibres))
        return self._replace(fibres=fibres, euler=-self.euler).normal_form()

    def normal_form(self) -> "Seifert":
        """One chosen fibration of a closed space, unless its base is RP² with under two fibres."""
        if not self.crosscaps and len(self.fibres) <= 2:
            return self._as_lens_space()
        if not self.crosscaps and self.fibres == ((2, 1),) * 4 and not self.euler:
            return Seifert(2, False, (), Fraction(), {})
        return self

    def _as_lens_space(self) -> "Seifert":
        """Fibre the two solid tori so that the core of one is regular, and α is least."""
        (alpha, beta), (gamma, _), *_ = *self.fibres, (1, 0), (1, 0)
        delta = int((self.euler - Fraction(beta, alpha)) * gamma)
        q, meridian = (gamma, -delta), (alpha, beta)  # in the old basis (q, f)
        a, p = meet(meridian, complement(q)), meet(q, meridian)
        if not p:
            return SPHERE_BUNDLE
        a, p = (a, p) if p > 0 else (-a, -p)
        a = min(a % p, pow(a, -1, p)) or 1
        return Seifert.planar([(a, p)], Fraction(p, a), {})


SPHERE_BUNDLE, THREE_SPHERE, PROJECTIVE_SPACE = (
    Seifert.planar([], Fraction(order), {}) for order in range(3)
)
