"""Generalised triangulations of 3-manifolds."""

from kneser.triangulation import conversion


def _load(x: object) -> object:
    from kneser.triangulation.formats.loading import load

    return load(x)


conversion.load = _load
