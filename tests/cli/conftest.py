"""Running the command in this process, in an empty directory."""

import io
import json
import shlex
import sys
from typing import NamedTuple

import pytest

from kneser.cli.main import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def objects(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def answer(self):
        assert (self.status, self.err) == (0, "")
        (printed,) = self.objects
        return printed["answer"]

    def complains(self, status, cause):
        """Whether the run failed with this status and one line that names the cause."""
        one_line = self.err.startswith("kneser: ") and self.err.count("\n") == 1
        return self.status == status and one_line and cause in self.err


@pytest.fixture
def kneser(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(line, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return Outcome(main(shlex.split(line)), *capsys.readouterr())

    return run
