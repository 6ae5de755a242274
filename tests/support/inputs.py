"""Inputs that tests and benchmarks share: seeded random triangulations, and the sample files."""

import functools
import itertools
import random
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.support.oracle import ask

WEBER_SEIFERT = "xvLvvvwMvQPPQQQQcehpjtqksntrtvoupwpsuwsvwcgacalvucahatbhapaggjgfk"
KINDS = ("closed", "closed-nonorientable", "bounded", "bounded-nonorientable", "ideal")

#: The project's own sample files.
OWN_SAMPLES = Path(__file__).resolve().parents[1] / "samples"

#: Files from elsewhere, which are kept beside the project and are absent from a plain clone.
SAMPLES = Path(__file__).resolve().parents[3] / "shared" / "samples"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the sample files are absent")


@functools.cache
def random_signatures(kind, count, *, max_size=7, seed=0):
    """``count`` distinct valid connected triangulations, made by Regina, as signatures.

    ``closed`` and ``bounded`` are orientable; ``ideal`` ones are of every sort, some with real
    boundary too. They have from 1 to ``max_size`` tetrahedra, and many have several vertices.
    """
    if find_spec("regina") is None:
        pytest.skip("needs regina")
    return ask(_generate, kind, count, max_size, seed)


def random_mixture(count, *, max_size=7, seed=0):
    """``count`` signatures, in equal shares of every kind."""
    share = -(-count // len(KINDS))
    lists = [random_signatures(kind, share, max_size=max_size, seed=seed) for kind in KINDS]
    return [signature for row in zip(*lists, strict=True) for signature in row][:count]


def _generate(kind, count, max_size, seed):
    rng = random.Random(f"{kind} {seed}")
    found = {}
    for _ in range(200 * count):
        size = rng.randint(1, max_size)
        t = _random_gluing(rng, kind, rng.randint(min(size, 2), min(size, 5)))
        if t is not None:
            _grow(rng, t, size)
            found[t.isoSig()] = None
            if len(found) == count:
                return tuple(found)
    raise ValueError(f"found only {len(found)} {kind} triangulations; raise max_size")


def _random_gluing(rng, kind, size):
    import regina

    orientable = rng.random() < 0.5 if kind == "ideal" else "nonorientable" not in kind
    bounded = rng.random() < 0.15 if kind == "ideal" else kind.startswith("bounded")
    perms = [regina.Perm4(*p) for p in itertools.permutations(range(4))]
    perms = [p for p in perms if p.sign() < 0 or not orientable]
    choices = {(f, g): [p for p in perms if p[f] == g] for f in range(4) for g in range(4)}
    for _ in range(200):
        faces = rng.sample(list(itertools.product(range(size), range(4))), 4 * size)
        faces = faces[2 * rng.randint(1, min(3, size + 1)) if bounded else 0 :]
        t = regina.Triangulation3()
        t.newTetrahedra(size)
        for (a, f), (b, g) in zip(faces[::2], faces[1::2], strict=True):
            t.tetrahedron(a).join(f, t.tetrahedron(b), rng.choice(choices[f, g]))
        sort = t.isIdeal() == (kind == "ideal") and t.isOrientable() == orientable
        if sort and t.isValid() and t.isConnected():
            return t
    return None


def _grow(rng, t, size):
    for _ in range(5 * size):
        if t.size() + 3 <= size and rng.random() < 0.1:
            t.pachner(t.tetrahedron(rng.randrange(t.size())))
        elif t.size() < size:
            t.pachner(t.triangle(rng.randrange(t.countTriangles())))
        else:
            t.pachner(t.edge(rng.randrange(t.countEdges())))
