"""A wrong argument is refused, and never read as true or false."""

import inspect

import numpy as np
import pytest

import kneser as kn

T = kn.examples.figure_eight()
FLAGS = {
    "audit": lambda x: kn.is_sphere(T, audit=x),
    "closed": lambda x: kn.prove("vertex-surfaces", T, closed=x),
    "curves": lambda x: kn.draw_vertex_link(T, curves=x),
    "embedded": lambda x: kn.NormalSurface(T, [0] * 6, embedded=x),
    "finite": lambda x: list(kn.census(1, finite=x)),
    "ideal": lambda x: kn.Link.from_braid([1, 1, 1]).exterior(ideal=x),
    "labels": lambda x: kn.draw_face_pairing(T, labels=x),
    "orientable": lambda x: list(kn.census(1, orientable=x)),
    "relative": lambda x: T.homology(relative=x),
    "resume": lambda x: list(kn.sweep(int, [], resume=x)),
    "taut": lambda x: kn.angle_cone(T, taut=x),
    "twisted": lambda x: (
        kn.examples.layered_loop(2, twisted=x),
        kn.examples.sphere_bundle(twisted=x),
    ),
}


@pytest.mark.parametrize("name", FLAGS)
def test_a_flag_is_true_or_false(name):
    call = FLAGS[name]
    assert call(np.False_) == call(False)
    for wrong in "no", 1, [], np.array([True]):
        with pytest.raises(kn.InvalidInput, match=f"{name} must be True or False"):
            call(wrong)


def flags_of_searches():
    """Each public function of a triangulation, with each of its flags."""
    for name in kn.__all__:
        function = getattr(kn, name)
        if inspect.isfunction(function):
            parameters = inspect.signature(function).parameters
            for keyword in "shortcuts", "closed", "embedded":
                if keyword in parameters and name != "prove":
                    yield pytest.param(function, keyword, id=f"{name}-{keyword}")


@pytest.mark.parametrize(("function", "keyword"), list(flags_of_searches()))
def test_every_search_checks_its_flags(function, keyword):
    for wrong in "no", 0, None:
        with pytest.raises(kn.InvalidInput, match=f"{keyword} must be True or False"):
            function(T, **{keyword: wrong})


@pytest.mark.parametrize("options", [{"timeout": True}, {"memory": "much"}, {"memory": 0}])
def test_a_limit_is_checked_even_where_it_would_not_be_reached(options):
    with pytest.raises(kn.InvalidInput, match=next(iter(options))):
        T.simplify(**options)
