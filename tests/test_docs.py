"""The manual is run, and held to the program."""

import os
import re
import subprocess
import sys

import pytest
import typer

from edgerain.cli.app import make_app
from support import ROOT, read, shell, write

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S))


def run_commands(page):
    os.symlink(ROOT / "docs", "docs")
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    script = ["bash", "-e", "-o", "pipefail", "-c", blocks(page, "sh")]
    ran = subprocess.run(script, env={**os.environ, "PATH": path}, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout + ran.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "(?:sh|python)")], ids=lambda p: p.name
)
def test_the_commands_run(page):
    printed = run_commands(page).splitlines()
    for line in blocks(page, "console").splitlines():
        assert line in printed or line.startswith("  time ")
    exec(blocks(page, "python"), made := {})
    if page.name == "nulls.md":
        assert re.findall(r"[\d.]+", blocks(page, "console")) == list(map(str, made["answer"]))
    if page.name == "loading.md":
        assert (
            len(made["by_networkx"])
            == made["by_igraph"].vcount()
            == made["by_xgi"].num_nodes
            == 1000
        )
        assert made["by_networkit"].numberOfNodes() == made["by_scipy"].shape[0] == 1000
        assert (
            made["by_networkit"].numberOfEdges() == len(made["by_pandas"]) == len(made["by_duckdb"])
        )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(
        r"\]\(([^)#]*)#?([^)]*)\)", re.sub("`.*?`", "", page.read_text())
    ):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [
                re.sub(r"[,`]", "", each).lower().replace(" ", "-") for each in headings
            ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_files_that_are_named_exist(page):
    for path in re.findall(r"`((?:api|cli|core|formats|tests|scripts)/[\w./*]+)", page.read_text()):
        assert "NAME" in path or list(ROOT.glob(path))


def test_every_option_is_listed():
    commands = typer.main.get_command(make_app()).commands.values()
    options = {
        name for each in commands for p in each.params for name in p.opts if name[:2] == "--"
    }
    assert options <= set(re.findall(r"--[\w-]+", (ROOT / "docs" / "commands.md").read_text()))


@pytest.mark.parametrize(
    "command",
    [
        "generate list:3,4 --communities 2 --mixing 0",
        "generate list:3,4 --dimension 1",
        "hypergraph list:3,4 --sizes 1",
        "gnm 3 2 --scramble --edge-weights integer:1,2",
    ],
)
def test_every_manifest_key_is_listed(cli, command):
    listed = re.findall(r"`(\w+)`", (ROOT / "docs" / "formats.md").read_text())
    assert set(cli(command, "-o", "g.txt", "--json").json) <= set(listed)


# As a default Slurm would, it refuses an index above 1000. It runs each task at once.
SBATCH = """#!/usr/bin/env bash
last=0
while [[ $1 == --* ]]; do [[ $1 == --array=* ]] && last=${1##*-}; shift; done
((last <= 1000)) || exit 1
for task in $(seq 0 "$last"); do SLURM_ARRAY_TASK_ID=$task SLURM_CPUS_PER_TASK=1 "$@" >&2; done
echo 1
"""


def run_slurm_recipe(words, **mocks):
    os.makedirs("bin", exist_ok=True)
    for name, script in {"sbatch": SBATCH, "scontrol": "#!/bin/sh\n", **mocks}.items():
        os.chmod(write(f"bin/{name}", script), 0o755)
    ran = shell(
        f"PATH=$PWD/bin:$PATH LC_ALL=C {words}".replace("slurm.sh", f"{ROOT}/docs/recipes/slurm.sh")
    )
    assert ran.returncode == 0, ran.stderr
    return ran.stderr


@pytest.mark.slow
def test_the_slurm_recipe_keeps_any_name(cli):
    write("réseau d'été.txt", "9\n" * 50)
    run_slurm_recipe("TASKS=2 slurm.sh 'café $x.txt' 5 generate \"réseau d'été.txt\"")
    assert read("café $x.txt").decode() == cli("generate list:50x9").out


@pytest.mark.slow
def test_the_family_of_scales_is_the_same_from_slurm():
    make = f"make -s -f {ROOT}/docs/recipes/scales.mk SCALES=12"
    run_slurm_recipe(make)
    os.rename("scale-12-1.wel", "here.wel")
    assert "Counting" not in run_slurm_recipe(f"{make} slurm")
    assert read("scale-12-1.wel") == read("here.wel")
    assert read("here.wel").count(b"\n") == 16 * 2**12


@pytest.mark.parametrize(
    ("setting", "shards"),
    [
        ("TASKS=30", range(20000)),
        ("ARRAY=3,7-9,2003,19990-19999 TASKS=4", [3, 7, 8, 9, 2003, *range(19990, 20000)]),
    ],
)
def test_the_slurm_recipe_shares_out_each_shard_once(setting, shards):
    said = run_slurm_recipe(
        f"{setting} slurm.sh g.txt 20000 gnp 9 1", edgerain='#!/bin/sh\necho "$@"\n'
    )
    ranges = re.findall(r"--shard (\d+)-(\d+)/20000", said)
    assert [k for first, last in ranges for k in range(int(first), int(last) + 1)] == list(shards)
