import re

from edgerain.formats.reading.versions import ADDED_IN, READING_VERSION
from support import ROOT

SOURCE = "".join(
    path.read_text()
    for folder in ("formats", "api")
    for path in (ROOT / folder).rglob("*.py")
    if path.name != "versions.py"
)


def test_every_listed_change_is_a_rule_or_is_asked_for():
    """A rule that was renamed would otherwise apply to the manifests of earlier versions."""
    assert [name for name in ADDED_IN if not re.search(rf'def _?{name}\(|"{name}"', SOURCE)] == []


def test_every_change_that_is_asked_for_is_listed():
    asked = set(re.findall(r'follows\("(\w+)"\)', SOURCE))
    assert asked
    assert asked <= set(ADDED_IN)
    assert max(ADDED_IN.values()) == READING_VERSION
