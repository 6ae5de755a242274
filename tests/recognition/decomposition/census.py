"""Regina's census of closed orientable manifolds, and what its names say of their pieces."""

import gzip
import re

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.decomposition.names import glued
from tests.support.inputs import SAMPLES


def census_manifolds():
    """A name and one signature for each of the 13,400 manifolds."""
    signatures = {}
    with gzip.open(SAMPLES / "regina-closed-orientable-11.txt.gz", "rt") as lines:
        for line in lines:
            signature, label = line.strip().split(" ", 1)
            signatures.setdefault(label.rsplit(" : ", 1)[0], signature)
    return list(signatures.items())


def agrees_with(name, decomposition):
    """Whether a decomposition has the volume in a name, or equivalent invariants and matrices.

    A name in another spelling is built from blocks, whose structure gives its normal form.
    """
    if volume := re.match(r"Hyp_([\d.]+)", name):
        (piece,) = decomposition.pieces
        return all(abs(bound - float(volume[1])) < 1e-7 for bound in piece.volume)
    if mixed := re.fullmatch(r"(.*) U (m\d+) \((.*)\)", name):  # it gives homology, not a matrix
        whole = glued(decomposition.pieces, decomposition.tori, Run())
        return (*map(str, decomposition.pieces), str(whole.homology())) == mixed.groups()
    return str(decomposition) == name or str(decomposition) == kn.identify(name).name
