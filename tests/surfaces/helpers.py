"""Surfaces for the tests, and their passage to Regina."""

import functools
import random

from kneser.surfaces.equations import matching_cone
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation
from tests.support.inputs import KINDS, random_mixture

REGINA_COORDS = {
    "quad": "Quad",
    "standard": "Standard",
    "quad-oct": "QuadOct",
    "almost-normal": "AlmostNormal",
}


def signatures(kind=None):
    """Triangulations of one kind, or of all. The tests share them, as they are slow to make."""
    mixture = random_mixture(200)
    return mixture if kind is None else mixture[KINDS.index(kind) :: len(KINDS)]


def small_signatures():
    """Those with at most four tetrahedra."""
    return [signature for signature in signatures() if signature[0] <= "e"]


@functools.cache
def rays(signature, coords, closed=False):
    """The vertex surfaces, straight from the cone."""
    t = Triangulation.from_isosig(signature)
    cone = matching_cone(t, coords, closed=closed)
    return [NormalSurface._trusted(t, ray, coords) for ray in cone.rays()]


def compact_samples(signature, count=4):
    """Vertex surfaces with and without octagons, and compatible sums of them and a vertex link."""
    rng = random.Random(signature)
    pool = rays(signature, "quad-oct", closed=True)
    t = Triangulation.from_isosig(signature)
    link = [int(v == 0) for tet in t.tetrahedra for v in (*tet.vertices, 1, 1, 1)]
    pool = [*pool, NormalSurface(t, link, "standard")]
    samples = []
    for _ in range(count):
        total = rng.choice(pool)
        for _ in range(rng.choice([0, 1, 4])):
            other = rng.choice(pool)
            if total.is_compatible(other) and not (total.octagons and other.octagons):
                total += rng.randint(1, 3) * other
        samples.append(total)
    return samples


def in_regina(signature, vector):
    """Regina's surface with an almost normal vector. Only the oracle's process may call this."""
    import regina

    t = regina.Triangulation3.fromIsoSig(signature)
    if any(vector[7::10] + vector[8::10] + vector[9::10]):
        return regina.NormalSurface(t, regina.NormalCoords.AlmostNormal, list(vector))
    standard = [x for j, x in enumerate(vector) if j % 10 < 7]
    return regina.NormalSurface(t, regina.NormalCoords.Standard, standard)
