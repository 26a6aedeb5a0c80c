"""Files read as the command reads them."""

from edgerain.cli.jobs.specs import load_weights
from edgerain.formats.text.reading import Reading
from support import write


def degrees_of(path, **reading):
    return [side.expanded() for side in load_weights(f"degrees:{path}", Reading(**reading)).sides]


def load(content, name="w.txt", kind="", **reading):
    return load_weights(kind + write(name, content), Reading(**reading))


def weights_in(content, **options):
    return load(content, **options).sides[0].expanded().tolist()
