"""`draw_norm_ball`. The drawing itself stands beside `NormBall`, which shows it in a notebook."""

from __future__ import annotations

from kneser.common.errors import PreconditionError
from kneser.common.picture import Picture
from kneser.recognition.norms.ball import NormBall
from kneser.recognition.questions.norm import norm_ball


def draw_norm_ball(ball: object) -> Picture:
    """A `NormBall` of dimension 2 or 3, or a manifold's, with its fibred faces marked.

    Each axis has its own scale. A face that is not decided after about a second's work is grey.

    >>> draw_norm_ball("DT:[(6,8),(2,10,4)]")  # the Whitehead link
    <Picture: the Thurston norm ball: 4 faces, 4 fibred>
    """
    ball = ball if isinstance(ball, NormBall) else norm_ball(ball)
    if ball._picture is None:
        raise PreconditionError(
            f"a norm ball is drawn only in dimension 2 or 3, and this has dimension "
            f"{ball.dimension}; its vertices and fibred_faces describe it"
        )
    return ball._picture
