"""The layers, and the package as it is installed."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from collections import Counter

import networkx
import pytest

from support import ROOT, write

LAYERS = ["core", "formats", "api", "cli"]


@pytest.mark.slow
@pytest.mark.parametrize("layer", LAYERS)
def test_imports_go_from_cli_to_api_to_formats_to_core(layer):
    imported = set()
    for source in (ROOT / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported |= {
                    f"{getattr(node, 'module', '')}.{n.name}".strip(".") for n in node.names
                }
    ours = {name.split(".")[1] for name in imported if name.startswith("edgerain.")}
    ours = {name if name in LAYERS else "api" for name in ours}
    assert ours == set(LAYERS[: LAYERS.index(layer) + 1])


def sources(*folders):
    return [path for folder in folders for path in (ROOT / folder).rglob("*.py")]


def test_check_imports_no_sampler():
    samplers = ["alias", "light", "heavy", "tiles", "poisson", "streams", "plan", "arrivals"]
    checking = sources("api/checking", "core/checking")
    assert not [(s.name, n) for s in checking for n in samplers if f".{n} " in s.read_text()]


def test_core_and_formats_name_no_flag():
    """They mention options through mentions.py, so that Python's users see keywords."""
    texts = {path.name: path.read_text() for path in sources("core", "formats")}
    del texts["mentions.py"]
    shells_own = re.compile(r"either\(\s*f?\"[^\"]*\"")
    assert not [name for name in texts if re.search(r"--[a-z]", shells_own.sub("", texts[name]))]


def test_only_the_command_prints():
    printing = re.compile(r"\bprint\(|sys\.std(out|err)|import (rich|typer)|from (rich|typer)")
    assert not [p for p in sources("core", "formats", "api") if printing.search(p.read_text())]


def test_a_possessive_group_ends_in_a_branch_that_fails():
    """Without `|(?!)`, Python before 3.11.5, as in Debian 12, keeps half of the last repeat."""
    bare = re.compile(r"(?<!\|\(\?!\))\)([*+?]|\{[\d,]+\})\+")
    assert not [path for path in sources(*LAYERS) if bare.search(path.read_text())]


@pytest.mark.slow
def test_every_kernel_has_a_docstring():
    nodes = [node for path in sources(*LAYERS) for node in ast.parse(path.read_text()).body]
    kernels = [n for n in nodes if "kernel" in map(ast.unparse, getattr(n, "decorator_list", []))]
    assert len(kernels) > 40
    assert not [node.name for node in kernels if not ast.get_docstring(node)]


def test_tests_are_named_after_their_sources():
    for test in sources(*(f"tests/{layer}" for layer in LAYERS)):
        folder = ROOT / test.parent.relative_to(ROOT / "tests")
        assert (folder / test.name.removeprefix("test_")).exists()


def test_every_source_folder_is_a_package():
    """The import rules would pass over one that is not."""
    assert all((path.parent / "__init__.py").exists() for path in sources(*LAYERS))


def test_no_folder_has_more_than_twenty_sources():
    assert max(Counter(path.parent for path in sources(*LAYERS)).values()) <= 20


@pytest.mark.slow
def test_an_installed_wheel_runs_and_is_never_written_to(cli, tmp_path):
    for name in LAYERS:
        shutil.copytree(ROOT / name, f"source/{name}", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, "source")
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run(
        [*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", "dist", "./source"], check=True
    )
    wheel = f"dist/{os.listdir('dist')[0]}"
    subprocess.run(
        [*pip, "install", "--no-deps", "--no-compile", "--target", "site", wheel], check=True
    )
    installed = sorted((tmp_path / "site").rglob("*"))
    modules = {
        path.relative_to(tmp_path / "site" / "edgerain")
        for path in installed
        if path.suffix == ".py"
    }
    own = [str(path.relative_to(ROOT)).removeprefix("api/") for path in sources(*LAYERS)]
    assert sorted(map(str, modules)) == sorted(own)

    # -S leaves out the checkout's own link, and -B Python's caches.
    paths = {"PYTHONPATH": f"site:{sysconfig.get_path('platlib')}"}
    command = [sys.executable, "-S", "-B", "site/bin/edgerain", "generate", "list:40x3"]
    ran = subprocess.run(
        command, env={**os.environ, **paths}, capture_output=True, text=True, check=True
    )
    assert ran.stdout == cli("generate list:40x3").out

    pages = [ROOT / "README.md", ROOT / "docs" / "python.md", ROOT / "docs" / "nulls.md"]
    examples = [re.findall(r"```python\n(.*?)```", page.read_text(), re.S) for page in pages]
    scripts = [write(f"example{k}.py", "".join(each)) for k, each in enumerate(examples)]
    networkx.write_graphml(networkx.les_miserables_graph(), "novel.graphml")
    subprocess.run([*command[:3], scripts[1]], env={**os.environ, **paths}, check=True)
    write("wrong.py", "import edgerain\nedgerain.gnp(5, 0.5, fit=True)\nedgerain.nothing\n")
    venv.create("bare")  # mypy looks for packages where this Python would
    typed = subprocess.run(
        [
            sys.executable,
            "-m",
            "mypy",
            "--strict",
            "--python-executable",
            "bare/bin/python",
            *scripts,
            "wrong.py",
        ],
        env={**os.environ, **paths},
        capture_output=True,
        text=True,
    )
    assert re.findall(r"^(\S+): error", typed.stdout, re.M) == ["wrong.py:2", "wrong.py:3"], typed
    assert sorted((tmp_path / "site").rglob("*")) == installed
