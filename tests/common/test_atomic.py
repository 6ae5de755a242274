"""A file is replaced whole or not at all."""

import pytest

from kneser import InvalidInput
from kneser.common.atomic import atomic_write


def test_a_failed_write_keeps_the_old_content(tmp_path):
    path = tmp_path / "results"
    path.write_bytes(b"old")

    def write_and_fail():
        with atomic_write(path) as file:
            file.write(b"half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_and_fail()
    assert [(p.name, p.read_bytes()) for p in tmp_path.iterdir()] == [("results", b"old")]


def test_a_link_and_the_mode_survive(tmp_path):
    path, link = tmp_path / "results", tmp_path / "link"
    path.touch(mode=0o600)
    link.symlink_to(path)
    with atomic_write(link) as file:
        file.write(b"new")
    assert link.is_symlink()
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", 0o600)


@pytest.mark.parametrize("name", ["missing/results", "."])
def test_an_impossible_path_is_named(tmp_path, name):
    with pytest.raises(InvalidInput, match="cannot write"), atomic_write(tmp_path / name):
        pass
