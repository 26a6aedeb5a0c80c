"""The layers, and the package as it is installed."""

import ast
import os
import shutil
import subprocess
import sys
import sysconfig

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
