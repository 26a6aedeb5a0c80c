"""The binary formats: Parquet, NumPy and ParHIP."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.formats.graphs.parhip import VERSION
from edgerain.formats.listings import Hints, Listing
from edgerain.formats.storage.resources import require_memory
from edgerain.formats.tables.binary import as_numpy, parquet_errors, read_npy_header
from edgerain.formats.text.columns import endpoint_columns
from edgerain.formats.text.input_file import InputFile

_AT_ONCE = 2**18


def list_parquet(file: InputFile, hints: Hints) -> Listing:
    import pyarrow
    import pyarrow.parquet

    with parquet_errors(file):
        source = file.own_path or pyarrow.BufferReader(file.read_all())
        parquet = pyarrow.parquet.ParquetFile(source, pre_buffer=False)
        first = parquet.schema_arrow.types[:1]
        lists = any(pyarrow.types.is_list(t) or pyarrow.types.is_large_list(t) for t in first)
        wanted = 1 if lists else 2 + hints.time_columns
        if len(parquet.schema_arrow) < wanted:
            raise file.error(f"it has {len(parquet.schema_arrow)} columns, and needs {wanted}")

    names = parquet.schema_arrow.names
    if not lists:
        names = [*(names[c] for c in endpoint_columns(file, None, names, len(names))), *names[2:]]

    def numbers(column: Any, dtype: str) -> NDArray[Any]:
        if column.null_count:
            raise file.error("it has an empty cell")
        return as_numpy(column.cast(dtype), dtype).copy()

    def batches() -> Iterator[Batch | Hyperedges]:
        with parquet_errors(file):
            for rows in parquet.iter_batches(_AT_ONCE, columns=names[:wanted]):
                if lists:
                    starts = numbers(rows[0].offsets, "int64")
                    members = numbers(rows[0].flatten(), "int64") - hints.first_id
                    yield Hyperedges(members, starts - starts[0])
                else:
                    src, dst = (numbers(rows[c], "int64") - hints.first_id for c in (0, 1))
                    times: Any = [numbers(rows[c], "float64") for c in range(2, wanted)]
                    yield Batch(src, dst, range(0), *times)

    return Listing(batches(), hyperedges=lists)


def list_npy(file: InputFile, hints: Hints) -> Listing:
    shape, by_column, dtype = read_npy_header(file)
    if len(shape) == 2 == shape[0] != shape[1]:
        shape, by_column = shape[::-1], not by_column
    if len(shape) != 2 or shape[1] != 2 or dtype.kind == "f":
        raise file.error(f"it holds {dtype} in the shape {shape}, not m by 2 integers")

    def batches() -> Iterator[Batch]:
        step = max(shape[0], 1) if by_column else _AT_ONCE
        for first in range(0, shape[0], step):
            ids = _read(file, 2 * min(step, shape[0] - first), dtype) - hints.first_id
            src, dst = ids.reshape(2, -1) if by_column else ids.reshape(-1, 2).T.copy()
            yield Batch(src, dst)
        _expect_end(file)

    return Listing(batches())


def list_parhip(file: InputFile, hints: Hints) -> Listing:
    version, vertices, entries = _read(file, 3, np.dtype("<i8")).tolist()
    if version != VERSION or min(vertices, entries) < 0 or entries % 2:
        raise file.error(f"its header, {version} {vertices} {entries}, is not ParHIP's 3, n and 2m")
    starts, stray = np.divmod(_read(file, vertices + 1, np.dtype("<i8")) - 8 * (vertices + 4), 8)
    if stray.any() or starts[0] or starts[-1] != entries or (np.diff(starts) < 0).any():
        raise file.error("its positions do not rise from the start of the neighbours to their end")

    def batches() -> Iterator[Batch]:
        for first in range(0, entries, _AT_ONCE):
            dst = _read(file, min(_AT_ONCE, entries - first), np.dtype("<i8"))
            low, high = np.searchsorted(starts, [first, first + len(dst) - 1], "right") - 1
            degrees = np.diff(np.clip(starts[low : high + 2], first, first + len(dst)))
            yield Batch(np.repeat(np.arange(low, high + 1), degrees), dst)
        _expect_end(file)

    return Listing(batches(), False, True, vertices, entries // 2, directed=False)


def _read(file: InputFile, count: int, dtype: np.dtype[Any]) -> NDArray[np.int64]:
    require_memory(24 * count, f"what the header of {file.name} announces")
    data = file.read(count * dtype.itemsize)
    if len(data) < count * dtype.itemsize:
        raise file.error("it is cut short")
    return np.frombuffer(data, dtype).astype(np.int64)


def _expect_end(file: InputFile) -> None:
    if file.read(1):
        raise file.error("it goes on past the end that its header gives")
