"""The Seifert fibred pieces that have a witness, and their invariants."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd

from ...core.reading import Steps
from ...core.signature import signature
from ...core.theorems import IN_THE_FORMAT, Theorem
from ...core.values import require
from ..cocycles import Slope
from ..marked import Cut
from ..markings import Marked
from .periods import Periods
from .seifert import Fibre, Frame, Seifert
from .slopes import UNIT, meet

#: A triangulation of the product of a pair of pants and a circle.
PANTS = "fLAPcccbeeedecrvj"

VERTICAL_ANNULUS = Theorem(
    "A vertical annulus",
    "if a two-sided annulus whose core has infinite order in H1 cuts a manifold into solid tori, "
    "that core is the fibre of a Seifert fibration, whose invariants homology gives",
    IN_THE_FORMAT,
)
PANTS_TIMES_CIRCLE = Theorem(
    "Pants",
    f"the triangulation {PANTS} is the product of a pair of pants and a circle",
    IN_THE_FORMAT,
)


def solid_torus(piece: Marked) -> Seifert:
    """A piece that is known to be a solid torus, fibred so that its section bounds a disc."""
    (label,), periods = piece.labels, Periods(piece)
    [on_m], [on_l] = (periods.of(label, slope) for slope in UNIT)
    section = _primitive(on_l, -on_m)
    p, q = Frame.along(section).section
    return Seifert.planar([], Fraction(), {label: Frame((-p, -q), section)})


def pants(piece: Marked, steps: Steps) -> Seifert:
    """On each torus, the fibre is the slope that lies in the homology of the next torus too."""
    require(piece.size == 5 and signature(piece.table) == PANTS, f"the piece is not {PANTS}")
    steps.uses(PANTS_TIMES_CIRCLE)
    periods, labels, fibres = Periods(piece), piece.labels, {}
    for label, other in zip(labels, labels[1:] + labels[:1], strict=True):
        (a, b, c), (d, e, f) = (periods.of(other, slope) for slope in UNIT)
        on_m, on_l = (
            x * (b * f - c * e) + y * (c * d - a * f) + z * (a * e - b * d)
            for x, y, z in (periods.of(label, slope) for slope in UNIT)
        )
        fibres[label] = _primitive(on_l, -on_m)
    return _block(periods, fibres, [])


def split_by_annulus(cut: Cut, solids: Sequence[Seifert], steps: Steps) -> Seifert:
    """The piece that an annulus has cut into these solid tori."""
    tori = len(cut.before.labels)
    fits = len(cut.slopes) == tori and len(solids) == 3 - tori
    require(fits, "an annulus must meet one torus and leave two parts, or meet two and leave one")
    periods = Periods(cut.before)
    is_essential = all(any(periods.of(label, slope)) for label, slope in cut.slopes.items())
    require(is_essential, "the core of the annulus has finite order in homology")
    steps.uses(VERTICAL_ANNULUS)
    cores = []
    for solid in solids:
        ((label, (_, meridian)),) = solid.frames.items()
        # The rest of the piece orients this torus the other way, so q is minus the frame's section.
        fibre, section = Frame.along(cut.rims[label])
        cores.append((meet(fibre, meridian), meet(section, meridian)))
    return _block(periods, cut.slopes, cores)


def _block(periods: Periods, slopes: Mapping[int, Slope], cores: Sequence[Fibre]) -> Seifert:
    """Direct the fibres alike. In rational homology, the sections add up to ``euler`` fibres."""
    fibre = periods.of(*next(iter(slopes.items())))
    k = next(k for k, value in enumerate(fibre) if value)
    frames = {}
    for label, slope in slopes.items():
        frame = Frame.along(slope)
        frames[label] = frame if periods.of(label, slope) == fibre else frame.negated()
    total = sum(periods.of(label, frame.section)[k] for label, frame in frames.items())
    space = Seifert.planar(cores, Fraction(total, fibre[k]), frames)
    obstruction = space.euler - sum(Fraction(beta, alpha) for alpha, beta in space.fibres)
    require(obstruction.denominator == 1, "the fibres do not add up to the block's homology")
    return space


def _primitive(p: int, q: int) -> Slope:
    return p // gcd(p, q), q // gcd(p, q)
