"""Files read as the command reads them."""

import io
import zipfile

from edgerain.core.values.mentions import for_shell
from edgerain.formats.text.read_options import ReadOptions
from edgerain.inputs.specs import load_weights
from support import ROOT, write

INPUTS = ROOT / "tests" / "inputs"
T = [2, 2, 3, 1]  # the degrees of a triangle with a tail


def graph_in(content, name="g.txt", **read_options):
    """Its degrees, by side if it has two, and its warnings as one text."""
    loaded = load(content, name, "degrees:", **read_options)
    sides = [side.expanded().tolist() for side in loaded.sides]
    return sides if len(sides) == 2 else sides[0], for_shell(" ".join(loaded.warnings))


def names_in(content, name="g.txt", **read_options):
    return load(content, name, "degrees:", with_names=True, **read_options).names.to_pylist()


def degrees_of(path, **read_options):
    return [
        side.expanded()
        for side in load_weights(f"degrees:{path}", ReadOptions(**read_options)).sides
    ]


def load(content, name="w.txt", kind="", **read_options):
    return load_weights(kind + write(name, content), ReadOptions(**read_options))


def weights_in(content, **options):
    return load(content, **options).sides[0].expanded().tolist()


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(name.replace("__", "/"), content)
    return packed.getvalue()


def saved(save):
    save(packed := io.BytesIO())
    return packed.getvalue()


def damaged(rng, content):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        scraps = [
            content[rng.randrange(len(content) + 1) :][: rng.choice([1, 4, 30])],
            b"",
            b"\n",
            b'"',
            b",",
            b";",
            b" ",
            b"\t",
            b"#",
            b"-",
            b"9" * 19,
            b"e",
            b"%",
            rng.randbytes(1),
        ]
        content[at : at + rng.choice([0, 0, 1, 1, 3, 99])] = rng.choice(scraps)
    return bytes(content)
