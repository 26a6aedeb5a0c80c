import json
import re
from dataclasses import dataclass

import pytest

from edgerain.cli.main import run
from edgerain.core.numerics.kernel_cache import enable_kernel_cache
from edgerain.options import DRAWING_OPTIONS

# The command must spell every option as a flag, and show none of the marks around a mention.
FOR_PYTHON = re.compile(f"`({'|'.join(DRAWING_OPTIONS)})[`=]|[\ufdd0-\ufdd2]|\\\\ufdd0")


def pytest_addoption(parser):
    parser.addoption(
        "--long", action="store_true", help="ten times the trials in statistical tests"
    )


def pytest_configure(config):
    enable_kernel_cache()


@pytest.fixture
def scale(request):
    """What the number of trials is multiplied by."""
    return 10 if request.config.getoption("--long") else 1


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("EDGERAIN_TRACEBACK", "1")


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def rows(self):
        return [tuple(map(json.loads, line.split())) for line in self.out.splitlines()]


@pytest.fixture
def cli(capfd):
    """Runs a command in this process. Its first argument is split at spaces."""

    def call(words, *more, status=0):
        capfd.readouterr()
        result = Result(run([*words.split(), *map(str, more)]), *capfd.readouterr())
        assert status in (None, result.status), result.err + result.out
        assert not FOR_PYTHON.search(result.err + result.out[:9999]), result.err + result.out
        return result

    return call
