"""The layers, and the package as it is installed."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections import Counter

import pytest

from support import ROOT

LAYERS = ["core", "formats", "cli"]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_go_from_cli_to_formats_to_core(layer):
    imported = set()
    for source in (ROOT / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported |= {
                    f"{getattr(node, 'module', '')}.{n.name}".strip(".") for n in node.names
                }
    ours = {name.split(".")[1] for name in imported if name.startswith("edgerain.")}
    assert ours == set(LAYERS[: LAYERS.index(layer) + 1])


def sources(*folders):
    return [path for folder in folders for path in (ROOT / folder).rglob("*.py")]


def test_check_imports_no_sampler():
    samplers = ["alias", "light", "heavy", "tiles", "poisson", "streams", "plan", "arrivals"]
    running = [ROOT / "cli" / "running" / name for name in ("check.py", "read_back.py")]
    checking = [*running, *sources("core/checking")]
    assert not [(s.name, n) for s in checking for n in samplers if f".{n} " in s.read_text()]


def test_core_names_no_flag():
    assert not [path for path in sources("core") if re.search(r"--[a-z]", path.read_text())]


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
    assert modules == {
        path.relative_to(ROOT) for name in LAYERS for path in (ROOT / name).rglob("*.py")
    }

    # -S leaves out the checkout's own link, and -B Python's caches.
    paths = {"PYTHONPATH": f"site:{sysconfig.get_path('platlib')}"}
    command = [sys.executable, "-S", "-B", "site/bin/edgerain", "generate", "list:40x3"]
    ran = subprocess.run(
        command, env={**os.environ, **paths}, capture_output=True, text=True, check=True
    )
    assert ran.stdout == cli("generate list:40x3").out
    assert sorted((tmp_path / "site").rglob("*")) == installed
