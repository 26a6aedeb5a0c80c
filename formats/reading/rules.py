"""Running a list of named rules on the evidence about a file."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from edgerain.formats.reading.versions import ADDED_IN

Evidence = TypeVar("Evidence")
Result = TypeVar("Result")


def first_match(
    rules: Iterable[Callable[[Evidence], Result | None]], evidence: Evidence, version: int
) -> Result | None:
    """Return the result of the first rule that gives one, or None if no rule does.

    A rule is a function that returns None unless the evidence that it needs is there. Rules that
    were added after the reading version `version` are skipped.
    """
    for rule in rules:
        is_known = ADDED_IN.get(rule.__name__.lstrip("_"), 1) <= version
        if is_known and (result := rule(evidence)) is not None:
            return result
    return None
