"""The test that a replay reads its inputs by the manifest's record alone."""

import json

import pytest

from edgerain.formats.reading.record import Reading
from support import read


def assert_replays_without_guessing(cli, command, *more):
    """Run a drawing command, and replay it while every guess would fail. Return its readings."""
    made = cli(command, *more, "-o", "first.txt", "--json").json
    decide = Reading.decide

    def without_guess(self, key, kind, guess):
        return decide(self, key, kind, lambda: pytest.fail(f"the replay guessed '{key}'"))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Reading, "decide", without_guess)
        cli("replay first.txt.json -o again.txt")
    assert read("again.txt") == read("first.txt")
    assert json.loads(read("again.txt.json"))["inputs"] == made["inputs"]
    return {each["option"]: each["reading"] for each in made["inputs"]}
