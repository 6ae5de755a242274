"""The errors' own behaviour."""

import pickle

import kneser as kn
from kneser.common.errors import timed_out


def test_a_timeout_keeps_what_was_found_through_pickling():
    error = pickle.loads(pickle.dumps(timed_out(2, partial=(1, 3))))
    assert (type(error), error.partial, str(error)) == (kn.SearchTimeout, (1, 3), str(timed_out(2)))
    assert kn.SearchTimeout("late").partial is None


def test_undecided_is_neither_bad_input_nor_a_timeout():
    assert issubclass(kn.Undecided, kn.KneserError)
    assert not issubclass(kn.Undecided, (ValueError, TimeoutError))
