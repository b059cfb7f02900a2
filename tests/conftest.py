import io
import json
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from verifier.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refusal(self):
        """The message of a run that must have ended as bad input does."""
        assert (self.status, self.out, self.err.count("\n")) == (2, "", 1), self
        return self.err


@pytest.fixture
def tpr(capsys, monkeypatch):
    """Runs the command in this process."""

    def run(*arguments, stdin=""):
        data = stdin if isinstance(stdin, bytes) else stdin.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def published():
    """The folder of families that other people published, which is not part of the project."""
    folder = Path(__file__).parents[2] / "shared" / "families"
    if not folder.is_dir():
        pytest.skip("the published families are not here")
    return folder
