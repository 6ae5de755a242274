"""The questions about one cone: its rays, vertex surfaces and angle structures."""

from kneser.questions.record import YES_OR_NO, Answer, Option, PageRow, Question, lazy
from kneser.questions.subjects import CONE, MANIFOLD

QUESTIONS = (
    Question(
        name="vertex-surfaces",
        function="vertex_surfaces",
        subject=MANIFOLD,
        answer=Answer(
            encode=lambda surfaces: iter(surfaces.vectors()),
            decode=lazy("kneser.questions._cones:decode_surfaces"),
        ),
        options=(
            Option("coords", "quad", lazy("kneser.questions._cones:check_coords"), stated=True),
            Option("closed", False, stated=True),
            Option("embedded", True, stated=True),
        ),
        prover=lazy("kneser.questions._cones:prove_vertex_surfaces"),
    ),
    Question(
        name="strict-angle-structure",
        function="strict_angle_structure",
        subject=MANIFOLD,
        answer=YES_OR_NO._replace(
            encode=lambda angles: None if angles is None else iter(angles._vector),
            decode=lazy("kneser.questions._cones:decode_strict_angles"),
            describe=lambda angles: angles is not None,
        ),
        prover=lazy("kneser.questions._cones:prove_strict_angles"),
        row=PageRow("strict angle structure", lambda _, t: t.is_connected and t.is_ideal),
    ),
    Question(
        name="taut-structures",
        function="taut_structures",
        subject=MANIFOLD,
        answer=Answer(
            encode=lambda structures: (tuple(angles._vector) for angles in structures),
            decode=lazy("kneser.questions._cones:decode_taut_structures"),
        ),
        prover=lazy("kneser.questions._cones:prove_taut_structures"),
    ),
    Question(
        name="rays",
        function="lpcore.Cone.rays",
        subject=CONE,
        answer=Answer(encode=iter, decode=lambda rays, *_: sorted(map(tuple, rays))),
        prover=lazy("kneser.questions._cones:prove_rays"),
    ),
)
