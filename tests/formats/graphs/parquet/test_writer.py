import json

import pyarrow.parquet

from support import ROOT


def test_parquet_types_statistics_and_manifest(cli):
    manifest = cli("gnp 1e5 3e-4 -o g.parquet --json").json
    file = pyarrow.parquet.ParquetFile("g.parquet")
    assert [(f.name, str(f.type)) for f in file.schema_arrow] == [
        ("src", "int32"),
        ("dst", "int32"),
    ]
    assert json.loads(file.metadata.metadata[b"edgerain"]) == manifest
    assert file.num_row_groups == 2
    statistics, src = file.metadata.row_group(1).column(0).statistics, file.read_row_group(1)["src"]
    assert (statistics.min, statistics.max) == (src[0].as_py(), src[-1].as_py())


def test_only_the_first_column_is_declared_sorted(cli):
    cli("gnp 300 0.1 -o g.parquet")
    declared = pyarrow.parquet.read_metadata("g.parquet").row_group(0).sorting_columns
    assert [column.column_index for column in declared] == [0]


def test_too_many_row_groups_are_warned_of(cli, monkeypatch):
    assert "--dataset" in cli("gnp 1e6 0.08 -o g.parquet --dry-run").err
    assert cli("gnp 1e6 0.06 -o g.parquet --dry-run").err == ""
    monkeypatch.setattr("edgerain.formats.graphs.parquet.writer._MAX_GROUPS", 2)
    for name, options in [("g", ""), ("d", "--dataset")]:
        cli(f"gnp 3e4 1e-3 -o {name}.parquet --shard 0-2/3")
        assert ("3 row groups" in cli(f"merge {name}.parquet {options}").err) == (name == "g")


def test_the_option_that_the_manual_names_for_fastparquet_leaves_no_deltas(cli):
    section = (ROOT / "docs" / "loading.md").read_text().split("## fastparquet")[1].split("##")[0]
    assert "`--plain-encoding`" in section
    cli("gnp 99 0.5 --scramble --edge-weights integer:1,1e9 --plain-encoding -o g.parquet")
    group = pyarrow.parquet.read_metadata("g.parquet").row_group(0)
    assert not [k for k in range(3) if "DELTA_BINARY_PACKED" in group.column(k).encodings]
