"""``kneser slopes``."""

from kneser.cli.terminal import UNANSWERED

SIX_TWO = '--format dt "4 8 10 12 2 6"'


def test_slopes_are_shown_in_increasing_order(kneser):
    assert kneser('slopes --format braid "1 2 2 1 1 2 2 2 2 2 2 2"').out == "0, 16, 37/2, 20\n"
    assert kneser('slopes --format braid "1 1 1 2 2 2"').out == "0, 6, 12, 1/0\n"


def test_what_little_effort_leaves_open_is_shown_apart(kneser):
    assert "; perhaps " in kneser(f"slopes --effort 0 {SIX_TWO}").out
    assert "perhaps" not in kneser(f"slopes {SIX_TWO}").out


def test_json(kneser):
    slopes = [[-4, 1], [0, 1], [4, 1]]
    assert kneser("slopes --json cPcbbbiht").answer == {"proven": slopes, "possible": slopes}


def test_a_link_is_refused(kneser):
    assert kneser("slopes eLPkbdcddhgggb").complains(UNANSWERED, "one torus")
