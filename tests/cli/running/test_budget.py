import os

import pytest

from support import assert_near, read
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
