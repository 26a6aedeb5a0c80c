import gzip

import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.registry import READABLE
from edgerain.formats.text.unpacking import failed_downloads
from support import read, write
from support.files import graph_in, load, weights_in, zipped
from support.foreign import LFS_POINTER, netzschleuder

KEY = f"SHA256E-s4096--{'7' * 64}.csv"
LEFT_BEHIND = [
    (LFS_POINTER, "Git LFS pointer"),
    (f"/annex/objects/{KEY}\n", "git-annex pointer"),
    (f"../.git/annex/objects/Xk/9q/{KEY}/{KEY}", "git-annex pointer"),
    ("outs:\n- md5: a304afb96060aad90176268345e10355\n  path: g.csv\n", "DVC pointer"),
    ("md5: 1f\nfrozen: true\ndeps:\n- path: x\nouts:\n- hash: md5\n", "DVC pointer"),
    ("\n\n<!DOCTYPE html>\n<html lang=en>" + "<link>" * 999, "web page"),
    ("<html>\n<head><title>404 Not Found</title></head>\n</html>", "web page.*404 Not Found"),
    ('<?xml version="1.0"?>\n<!-- x -->\n<html xmlns="x"><h1>Sign in</h1>', "web page.*Sign in"),
    ('<a href="https://example.org/g.csv">Found</a>.\n', "web page"),
    ("<!DOCTYPE html><title>Google Drive - Virus scan warning</title>", "Google Drive.*gdown"),
    ("<?xml version='1.0'?>\n<Error><Code>NoSuchKey</Code></Error>", "server.*NoSuchKey"),
    ('{"message": "Not Found", "documentation_url": "x", "status": "404"}', "server.*Not Found"),
    ('{"error": {"code": 403, "message": "No key", "errors": [{}]}}', "server.*No key"),
    ('{"errors": [{"detail": "Gone"}], "data": null}', "server.*Gone"),
    ("404: Not Found", "server.*404: Not Found"),
    ("404 page not found\n", "server"),
    ("429: Too Many Requests\nFor more on this, please read our terms.\n", "server.*429"),
    ("Entry not found", "server"),
    ("error code: 1020", "server"),
    ("Found. Redirecting to https://example.org/g.csv?key=1", "redirection.*curl -L"),
    ("Temporary Redirect. Redirecting to /cache/g.csv", "redirection"),
    ("301 Moved Permanently\n", "redirection"),
    ("--2025-03-01 12:00:07--  https://example.org/g.csv\nResolving example.org\n", "wget -O"),
    ("HTTP/2 200\r\ncontent-type: text/csv\r\n\r\n1,2\n", "headers"),
    ("\0" * 10**4, "nothing but zero bytes"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("content", "cause"), LEFT_BEHIND, ids=lambda each: "")
def test_the_cause_is_given_for_every_kind_of_input(cli, content, cause):
    for name in ("g.csv", "g.mtx", "g.parquet", "g.json", "g.mat", "g.gz", "g"):
        for kind in ("", "degrees:", "histogram:"):
            with pytest.raises(InputError, match=f"^{name}: .*{cause}"):
                load(content, name, kind)
    said = cli("weights g.csv", status=2).err
    for command in (
        "check g.csv",
        "check g.csv --input-format metis",
        "generate list:9x3 --communities g.csv --mixing 0.5",
        "generate list:9x3 --communities 3 --affinity g.csv",
        "generate list:9x3 --directed --in-weights g.csv",
    ):
        assert cli(command, status=2).err == said


@pytest.mark.parametrize("name", READABLE)
def test_no_format_reads_a_pointer(name):
    with pytest.raises(InputError, match="git lfs pull"):
        graph_in(LFS_POINTER, input_format=name)


@pytest.mark.parametrize(
    "content",
    [gzip.compress(LFS_POINTER.encode()), zipped(g=LFS_POINTER), LFS_POINTER.encode("utf-16")],
    ids=["gzip", "zip", "utf-16"],
)
def test_packing_hides_no_pointer(content):
    with pytest.raises(InputError, match="git lfs pull"):
        graph_in(content)


def test_a_replay_says_that_its_input_has_become_a_pointer(cli):
    cli("generate -o g.txt", write("w.txt", "2\n2\n3\n1\n"))
    write("w.txt", LFS_POINTER)
    assert "Git LFS" in cli("replay g.txt.json", status=2).err


def test_a_new_rule_does_not_stop_a_replay(cli, monkeypatch):
    cli("generate -o g.txt", "degrees:" + write("g.csv.zip", netzschleuder()))
    monkeypatch.setattr(failed_downloads, "_RULES", [lambda start: "it is a pointer"])
    assert "it is a pointer" in cli("weights degrees:g.csv.zip", status=2).err
    cli("replay g.txt.json -o again.txt")
    assert read("again.txt") == read("g.txt")


def test_a_file_that_turns_to_zeros_is_called_cut_off():
    with pytest.raises(InputError, match="followed by zero bytes"):
        graph_in(b"1 2\n" * 2000 + bytes(4096))


@pytest.mark.parametrize(
    "content",
    [
        "404 500\n500 503\n",
        "Not Found\nFound Lost\n",
        "Found Lost\nLost Moved\n",
        "<p> <a>\n<a> <b>\n",
        "version oid\noid size\n",
        '{"error": ["message"], "message": ["code"]}',
        '{"message": "ok", "edges": [[1, 2], [2, 3]]}',
    ],
)
def test_data_that_looks_a_little_like_an_error_is_read(content):
    assert graph_in(content)[0] == [1, 2, 1]


def test_weights_may_be_zeros_or_statuses():
    assert weights_in("0\n0\n1\n") == [0, 0, 1]
    assert weights_in("404\n") == [404]
