"""Only formats/storage/ touches users' files, so another kind of store is added there alone."""

import ast
from fnmatch import fnmatchcase

import pytest

from support import ROOT

STORAGE = ROOT / "formats" / "storage"

# Any use of these names counts, unless it is listed as harmless.
FORBIDDEN = """
    open input io.open io.open_code io.FileIO codecs.open tokenize.open os.* posix.* shutil.*
    tempfile.* glob.* mmap.* fcntl.* fileinput.* filecmp.* linecache.* sqlite3.* shelve.* dbm.*
    sys.stdin* sys.stdout* sys.__stdin__* sys.__stdout__* numpy.memmap numpy.lib.format.open_memmap
    pyarrow.OSFile pyarrow.*memory_map pyarrow.fs.* pyarrow.dataset.* fsspec.*
"""
HARMLESS = """
    os.sep os.pardir os.curdir os.linesep os.devnull os.PathLike os.fspath os.fsencode os.fsdecode
    os.environ* os.getenv os.getpid os.kill os._exit os.register_at_fork os.cpu_count os.strerror
    os.urandom os.path.join os.path.split os.path.splitext os.path.basename os.path.dirname
    os.path.normpath os.path.isabs os.path.abspath os.path.relpath os.path.expanduser glob.escape
"""
# These take a path or a stream, so they must be handed what is plainly a stream.
READ_OR_WRITE_THE_FIRST_ARGUMENT = """
    gzip.open gzip.GzipFile bz2.open bz2.BZ2File lzma.open lzma.LZMAFile zipfile.ZipFile
    zipfile.is_zipfile tarfile.* numpy.load* numpy.save* numpy.fromfile numpy.genfromtxt
    openpyxl.load_workbook pyarrow.*put_stream pyarrow.Compressed*Stream pyarrow.*.read_*
    pyarrow.*.open_* pyarrow.parquet.Parquet* pandas.read_* scipy.io.* scipy.sparse.*_npz
    networkx.read_* igraph.Graph.Read* xml.*.parse xml.*.iterparse
"""
WRITE_THE_SECOND_ARGUMENT = "pyarrow.*.write_* networkx.write_*"
STREAMS = "io.BytesIO io.RawIOBase typing.IO pyarrow.BufferReader pyarrow.PythonFile"
# A `Path` may come from a caller, so its methods are known by their names alone.
METHODS = """
    read_text read_bytes write_text write_bytes exists is_file is_dir is_symlink iterdir glob rglob
    mkdir rmdir unlink touch stat lstat chmod samefile symlink_to hardlink_to tofile
"""


def is_among(name, patterns):
    return any(fnmatchcase(name, pattern) for pattern in patterns.split())


class Source:
    def __init__(self, text):
        self.nodes = list(ast.walk(ast.parse(text)))
        self.imported = {}
        for node in self.nodes:
            if isinstance(node, ast.Import):
                self.imported |= {each.asname: each.name for each in node.names if each.asname}
            elif isinstance(node, ast.ImportFrom):
                for each in node.names:
                    self.imported[each.asname or each.name] = f"{node.module}.{each.name}"

    def full_name(self, node):
        if isinstance(node, ast.Attribute):
            return f"{self.full_name(node.value)}.{node.attr}"
        return self.imported.get(node.id, node.id) if isinstance(node, ast.Name) else "?"

    def meanings(self, name):
        """Every annotation, value and base class that the source gives to a name."""
        for node in self.nodes:
            match node:
                case ast.arg(arg=bound, annotation=value) | ast.ClassDef(bound, [value]):
                    pass
                case ast.Assign([ast.Name(bound)], value) | ast.NamedExpr(ast.Name(bound), value):
                    pass
                case _:
                    continue
            if bound == name:
                yield value

    def is_stream(self, node):
        match node:
            case ast.Call(ast.Name("cast"), [inner, _]) | ast.Call(inner) | ast.Subscript(inner):
                return self.is_stream(inner)
            case ast.NamedExpr(value=inner):
                return self.is_stream(inner)
            case ast.Name(name) if meanings := list(self.meanings(name)):
                return all(map(self.is_stream, meanings))
        return is_among(self.full_name(node), STREAMS)

    def touches_a_file(self, call):
        name = self.full_name(call.func)
        method = getattr(call.func, "attr", "")
        if name.startswith("edgerain.formats.storage."):
            return False
        if method == "savefig":
            return not self.is_stream(call.args[0])
        if name == "pathlib.Path" or is_among(method, METHODS):
            return True
        place = int(is_among(name, WRITE_THE_SECOND_ARGUMENT))
        if not (place or is_among(name, READ_OR_WRITE_THE_FIRST_ARGUMENT)):
            return False
        given = call.args[place:] or [each.value for each in call.keywords if each.arg == "fileobj"]
        return not (given and self.is_stream(given[0]))

    def file_accesses(self):
        prefixes = {node.value for node in self.nodes if isinstance(node, ast.Attribute)}
        for node in self.nodes:
            name = self.full_name(node)
            is_forbidden = is_among(name, FORBIDDEN) and not is_among(name, HARMLESS)
            if (is_forbidden and node not in prefixes) or (
                isinstance(node, ast.Call) and self.touches_a_file(node)
            ):
                yield f"line {node.lineno}: {ast.unparse(node)}"


def accesses_in(text):
    return list(Source(text).file_accesses())


@pytest.mark.slow
def test_only_storage_touches_files():
    paths = [path for folder in ("formats", "api") for path in (ROOT / folder).rglob("*.py")]
    found = {path: accesses_in(path.read_text()) for path in paths}
    assert found[STORAGE / "inputs.py"]
    assert found[STORAGE / "output.py"]
    assert not [
        f"{path.relative_to(ROOT)}, {access}"
        for path in paths
        if STORAGE not in path.parents
        for access in found[path]
    ]


@pytest.mark.parametrize(
    "text",
    [
        "open(path)",
        "import os; os.stat(path)",
        "import os; filter(os.path.isfile, paths)",
        "from os.path import getsize as size; size(path)",
        "from os import path; path.exists(name)",
        "import shutil as files; files.copy(one, other)",
        "import tempfile; tempfile.mkdtemp()",
        "import mmap; mmap.mmap(descriptor, 0)",
        "import sys; sys.stdin.buffer.read()",
        "from pathlib import Path; Path(name).open()",
        "path.read_bytes()",
        "figure.savefig(path)",
        "import numpy as np; np.load(path)",
        "import gzip; gzip.GzipFile(filename=path)",
        "import zipfile\ndef read(path: str): zipfile.ZipFile(path)",
        "import pyarrow.parquet; pyarrow.parquet.ParquetFile(path or pyarrow.BufferReader(data))",
        "import io, bz2; source = io.BytesIO(); source = name; bz2.BZ2File(source)",
        "import io, pyarrow.csv; pyarrow.csv.write_csv(io.BytesIO(), path)",
    ],
)
def test_each_kind_of_access_is_found(text):
    assert accesses_in(text)


@pytest.mark.parametrize(
    "text",
    [
        "import os; os.path.splitext(os.path.basename(os.fspath(path)))",
        "from pathlib import Path; isinstance(weights, Path)",
        "import io, zipfile; zipfile.ZipFile(io.BytesIO(data)).open(member)",
        "import io, zipfile\ndef read(stored: io.BytesIO): zipfile.ZipFile(stored)",
        "import io, gzip; stream = io.BytesIO(data); gzip.GzipFile(fileobj=stream)",
    ],
)
def test_work_on_names_and_on_streams_is_allowed(text):
    assert not accesses_in(text)
