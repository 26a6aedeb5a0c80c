import xml.etree.ElementTree

import matplotlib.image
import pytest

from support.commands import SMALL_POWER


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "panels"),
    [
        (f"generate {SMALL_POWER}", 2),
        ("gnp 30 0.2 --directed", 3),
        ("gnp 3 0", 3),
        ("hypergraph list:9x2 --sizes 3", 3),
    ],
)
def test_pictures(cli, command, panels):
    cli(command, "-o", "g.txt")
    cli("check g.txt --plot p.png")
    cli("check g.txt --plot p.svg")
    height, width, _ = matplotlib.image.imread("p.png").shape
    assert round(width / height) == panels
    assert xml.etree.ElementTree.parse("p.svg").getroot().tag.endswith("svg")
