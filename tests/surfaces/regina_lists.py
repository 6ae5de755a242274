"""Regina's lists as sorted vectors, for the oracle's process, and the inputs to compare them on."""

import kneser as kn
from tests.support.inputs import random_mixture


def small_signatures(count, max_size):
    """The first ``count`` with at most ``max_size`` tetrahedra, of 250 that tests share."""
    return [s for s in random_mixture(250) if kn.load(s).size <= max_size][:count]


def regina_list(signature, coords, *flags, algorithm="Default", closed=False):
    import regina

    name = {"quad": "Quad", "standard": "Standard", "quad-oct": "QuadOct"}.get(coords)
    system = getattr(regina.NormalCoords, (name or "AlmostNormal") + "Closed" * closed)
    which = regina.NormalList.Default
    for flag in flags:
        which |= getattr(regina.NormalList, flag)
    t = regina.Triangulation3(signature)
    return regina.NormalSurfaces(t, system, which, getattr(regina.NormalAlg, algorithm))


def regina_vectors(signature, coords, *flags, algorithm="Default", closed=False):
    if "Fundamental" in flags:
        algorithm = "HilbertDual"  # much the quicker on small triangulations

    def vector(surface):
        for i in range(surface.triangulation().size()):
            if coords in ("standard", "almost-normal"):
                yield from (surface.triangles(i, v) for v in range(4))
            yield from (surface.quads(i, k) for k in range(3))
            if coords in ("quad-oct", "almost-normal"):
                yield from (surface.octs(i, k) for k in range(3))

    surfaces = regina_list(signature, coords, *flags, algorithm=algorithm, closed=closed)
    return tuple(sorted(tuple(int(str(x)) for x in vector(surface)) for surface in surfaces))


def regina_vectors_of_each(signatures, coords, *flags):
    return [regina_vectors(signature, coords, *flags) for signature in signatures]
