import json
import os
import subprocess
import sys

import numpy as np
import pytest

from support import EDGERAIN, assert_near, finish, process, read, write
from support.commands import MEDIUM_POWER


@pytest.mark.parametrize("ending", ["txt", "graph", "parquet", "npy", "bgf", "mtx"])
def test_a_dry_run_foretells_the_run(cli, ending):
    forecast = cli(f"generate {MEDIUM_POWER} -o g.{ending} --dry-run --json").json["forecast"]
    assert "isolated vertices" in cli(f"generate {MEDIUM_POWER} -o g.{ending} --dry-run").out
    assert os.listdir() == []
    cli(f"generate {MEDIUM_POWER} -o g.{ending}")
    assert forecast["file_bytes"] == pytest.approx(
        len(read(f"g.{ending}")), rel=0.3 if ending == "parquet" else 0.02
    )
    isolated = cli(f"check g.{ending} --json").json["statistics"]["isolated_vertices"]
    assert_near(isolated, forecast["isolated_vertices"], 2 * forecast["isolated_vertices"])


# A child's peak counts its parent's at the fork, so a small process stands in between.
PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024)
"""


@pytest.mark.slow
def test_the_memory_forecast_counts_reading_and_fitting(cli):
    degrees = np.random.default_rng(0).zipf(2.5, 4 * 10**6).clip(1, 999)
    write("w.txt", "\n".join(map(str, degrees.tolist())))
    command = "generate w.txt --fit --format null -q"
    cli(command)
    peak = int(subprocess.check_output([sys.executable, "-c", PEAK, *EDGERAIN, *command.split()]))
    forecast = json.loads(finish(process(f"{command} --dry-run --json"))[0])["forecast"]
    assert forecast["memory_bytes"] > 0.7 * peak
