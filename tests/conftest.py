import os
import shutil
from typing import NamedTuple

import pytest
from hypothesis import settings

from olgpy.cli import main

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Run `olgpy ARGUMENTS` in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        return Outcome(code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def ipopt():
    """The path of a real ipopt executable. CI builds one, and so never skips."""
    path = shutil.which("ipopt")
    if path is None:
        (pytest.fail if os.environ.get("OLGPY_TEST_ALL") else pytest.skip)("no ipopt on the PATH")
    return path
