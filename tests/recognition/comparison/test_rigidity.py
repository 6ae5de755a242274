"""What a proven structure allows must include every homeomorphism that moves find."""

from itertools import islice

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.comparison.rigidity import action_of, cusped_geometry, possible_actions
from kneser.recognition.engine.landmarks import Explorer, meetings
from kneser.recognition.engine.marked import MarkedPiece
from tests.recognition.comparison.pairs import retriangulated
from tests.recognition.decomposition.gluing import CUSPED

#: Their canonical cells are not all tetrahedra.
CUBE, BORROMEAN = "fLLQcbdeedemnamjp", kn.Link.from_braid([1, -2] * 3).exterior()


@pytest.mark.parametrize(
    "t", [CUBE, BORROMEAN, *(s for own in CUSPED.values() for s, _ in own[:3])]
)
def test_cusp_shapes_allow_every_isometry(t):
    run = Run()
    ours, theirs = (Explorer(MarkedPiece(retriangulated(kn.load(t), k)), run) for k in (0, 1))
    first, second = (cusped_geometry(e, run)._replace(canonical=None) for e in (ours, theirs))
    found = [meeting for _, own in islice(meetings([ours], [theirs]), 4) for meeting in own]
    assert found
    for meeting in found:
        (allowed,) = possible_actions(first, second, meeting.sign)
        assert action_of(meeting) <= allowed


def test_cusp_shapes_tell_a_manifold_from_its_mirror_image():
    run = Run()
    rigid = cusped_geometry(Explorer(MarkedPiece(kn.load("dLQbcccdero")), run), run)
    assert rigid.canonical is not None
    assert possible_actions(rigid, rigid._replace(canonical=None), -1) == []
    assert cusped_geometry(Explorer(MarkedPiece(kn.load(CUBE)), run), run).canonical is None
