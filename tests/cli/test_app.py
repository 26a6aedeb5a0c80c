import pytest

from support import finish, process


@pytest.mark.slow
@pytest.mark.parametrize(
    "words", ["--help", "generate --help", "check --help", "--version", "gnp 5 7"]
)
def test_help_does_not_import_numba(words):
    _, imports = process(words, {"PYTHONPROFILEIMPORTTIME": "1"}).communicate()
    assert "typer" in imports
    assert "numba" not in imports


def test_shell_completion():
    asking = {
        "_EDGERAIN_COMPLETE": "complete_bash",
        "COMP_WORDS": "edgerain generate --mean",
        "COMP_CWORD": "2",
    }
    assert finish(process("", asking))[0].split() == ["--mean-degree"]
