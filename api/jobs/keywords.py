"""The check of a call's keywords against their declarations."""

from collections.abc import Collection, Iterable, Mapping

from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import suggestion
from edgerain.option_kinds import Option
from edgerain.options import DRAWING_OPTIONS, OutputOptions, SeedsOption, declared_in


def converted(given: Mapping[str, object], declared: Mapping[str, Option]) -> dict[str, object]:
    """Return the given keywords with their values in standard form. None counts as not given.

    Raises:
        InputError: A keyword is not declared, or its value is of the wrong kind or out of range.
    """
    refuse_unknown(given, declared)
    return {
        name: declared[name].kind.convert(value, name)
        for name, value in given.items()
        if value is not None
    }


def refuse_unknown(given: Iterable[str], known: Collection[str]) -> None:
    """Raise an InputError for a keyword that is not known, and suggest the nearest that is."""
    for name in given:
        if name not in known:
            hint = suggestion(name, [each for each in known if each[0] == name[:1]])
            if name in DRAWING_OPTIONS:
                is_for_output = name in declared_in(OutputOptions, SeedsOption)
                hint = f" It goes to {'`write`' if is_for_output else 'the model'}."
            raise InputError(
                f"`{name}` is not a keyword.{hint} The keywords are {', '.join(known)}"
            )


def text_of(keywords: Mapping[str, object], name: str) -> str | None:
    """Return a converted keyword whose value is text, or None if it was not given."""
    return None if keywords.get(name) is None else str(keywords[name])


def count_of(keywords: Mapping[str, object], name: str) -> int | None:
    """Return a converted keyword whose value is a whole number, or None if it was not given."""
    value = keywords.get(name)
    assert isinstance(value, int | None)
    return value
