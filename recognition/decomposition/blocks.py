"""Recognising the Seifert fibred pieces that hold no essential torus, with their invariants.

They lie over a disc with at most two cone points, an annulus with at most one, or a pair of pants.
The last is known by one triangulation. Each of the others has an annulus that cuts it into solid
tori, and conversely such an annulus is a union of fibres if its core is essential in each of them.

On each boundary torus the section o has o·f = 1, and the fibre (α, β) kills α q + β f. Since the q
and the o add up to b f in homology, the sum of the o is (b + Σ β/α) f in rational homology.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction

from kneser.common.run import Run
from kneser.recognition.decomposition.parts import Block
from kneser.recognition.engine.marked import Cut, MarkedPiece
from kneser.recognition.questions.handlebodies import decide_solid_torus
from kneser.surfaces.coordinates import Slope
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.manifolds.matrices import Matrix, completion, signs
from kneser.triangulation.manifolds.seifert import Fibre, Seifert
from kneser.triangulation.triangulation import Triangulation

#: The smallest ideal triangulation of the product of a pair of pants and a circle.
PANTS = "fLAPcccbeeedecrvj"

#: For each label, the values of a basis of H¹ on its two curves.
Periods = dict[int, list[tuple[int, int]]]


def solid_torus(piece: MarkedPiece, run: Run) -> Block | None:
    """The piece as a solid torus, whose section is its meridian; None if it is not one."""
    if len(piece.labels) != 1 or not _is_solid_torus(piece, run):
        return None
    ((label, [(on_m, on_l)]),) = _periods(piece).items()
    p, q, r, s = completion(on_l, -on_m)
    return Block(Seifert(), {label: Matrix(r, s, p, q)})


def find_block(
    piece: MarkedPiece, annuli: Callable[[Triangulation], Iterable[NormalSurface]], run: Run
) -> Block | None:
    """A Seifert fibration of an ideal piece, if one is found. The piece then holds its proof.

    ``annuli`` gives the candidates in a compact triangulation. None proves nothing.
    """
    group, tori = homology(piece.t, run=run), len(piece.labels)
    if tori > 3 or group.rank != tori or len(group.torsion) > (tori == 1):
        return None
    if tori == 3:
        return _pants(piece)
    compact = piece.fork()
    compact.make_compact(run)
    for annulus in annuli(compact.t):
        trial = compact.fork()
        if (block := _split_by(trial, annulus, run)) is not None:
            piece.adopt(trial)
            return block
    return None


def _pants(piece: MarkedPiece) -> Block | None:
    """The piece as a pair of pants times a circle, if it has the known triangulation.

    The fibre is the class in homology that the boundary tori share.
    """
    if piece.t.size != 5 or piece.t.isosig() != PANTS:
        return None
    piece.note("pants")
    periods, fibres = _periods(piece), {}
    for label, other in zip(piece.labels, (*piece.labels[1:], piece.labels[0]), strict=True):
        (a, b), (c, d), (e, f) = periods[other]
        normal = c * f - d * e, e * b - f * a, a * d - b * c
        p, q = (sum(n * v[k] for n, v in zip(normal, periods[label], strict=True)) for k in (1, 0))
        fibres[label] = p // math.gcd(p, q), -q // math.gcd(p, q)
    return _block(periods, fibres, [])


def _split_by(piece: MarkedPiece, annulus: NormalSurface, run: Run) -> Block | None:
    """The fibration in which an annulus is vertical, if it leaves the right solid tori."""
    periods, tori = _periods(piece), len(piece.labels)
    cut = piece.cut(annulus)
    if len(cut.slopes) != tori or len(cut.parts) != 3 - tori:
        return None
    # A fibre that has infinite order in the homology of the whole has so in each solid torus.
    if not all(any(_values(periods[label], slope)) for label, slope in cut.slopes.items()):
        return None
    cores = []
    for part in cut.parts:
        if (core := core_of(part, cut, run)) is None:
            return None
        cores.append(core)
    return _block(periods, cut.slopes, cores)


def _is_solid_torus(piece: MarkedPiece, run: Run) -> bool:
    """Whether the piece is a solid torus. If so it notes the proof, but keeps its triangulation."""
    bare = piece.unmarked()
    if not decide_solid_torus(bare, run, shortcuts=True):
        return False
    piece.note("solid-torus", proof=bare.reduction())
    return True


def core_of(part: MarkedPiece, cut: Cut, run: Run) -> Fibre | None:
    """If a part that an annulus leaves is a solid torus, its fibre (α, β), with β modulo α."""
    if len(part.labels) != 1 or not _is_solid_torus(part, run):
        return None
    ((label, periods),) = _periods(part).items()
    basis = completion(*cut.rims[label])
    ([alpha], [on_q]) = _values(periods, basis[:2]), _values(periods, basis[2:])
    return (alpha, -on_q) if alpha > 0 else (-alpha, on_q)


def _block(periods: Periods, slopes: Mapping[int, Slope], cores: Sequence[Fibre]) -> Block:
    """Direct the fibres alike, choose sections, and find b from their sum in homology."""
    frames: dict[int, Matrix] = {}
    fibre: list[int] = []
    sections = []
    for label, slope in slopes.items():
        own = _values(periods[label], slope)
        fibre = fibre or own
        direction = 1 if own == fibre else -1
        frames[label] = signs(direction, -direction) @ completion(*slope)
        sections.append(_values(periods[label], frames[label][2:]))
    k = next(k for k, value in enumerate(fibre) if value)
    space = Seifert().plus(*cores)
    excess = Fraction(sum(section[k] for section in sections), fibre[k]) - space.euler_number
    assert excess.denominator == 1
    return Block(space.plus((1, excess.numerator)), frames)


def _periods(piece: MarkedPiece) -> Periods:
    values = [piece.peripheral_values(shifts) for shifts in dual_basis(piece.t)]
    return {label: [value[label] for value in values] for label in piece.labels}


def _values(periods: Sequence[tuple[int, int]], slope: Sequence[int]) -> list[int]:
    """The class of a slope in rational homology."""
    return [slope[0] * on_m + slope[1] * on_l for on_m, on_l in periods]
