import json

import pyarrow.parquet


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
