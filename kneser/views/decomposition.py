"""The picture of a geometric decomposition."""

from __future__ import annotations

from typing import Unpack

from kneser.common.picture import Picture
from kneser.common.run import LPOptions
from kneser.recognition.decomposition.questions import decompose
from kneser.recognition.decomposition.value import Decomposition


def draw_decomposition(subject: object, **options: Unpack[LPOptions]) -> Picture:
    """The graph of a `Decomposition`, or of anything that `decompose` takes.

    A box is a piece: blue if Seifert fibred, orange if hyperbolic. An arrow is a JSJ torus, from
    its first side to its second, with its matrix. A dashed line leads to a boundary torus.

    >>> draw_decomposition("hLALAkbccfefgglpkusufk")
    <Picture: the geometric decomposition>
    """
    return (
        subject if isinstance(subject, Decomposition) else decompose(subject, **options)
    )._picture()
