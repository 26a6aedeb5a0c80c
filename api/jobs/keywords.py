"""Validating a call's keyword arguments against the declarations of the options."""

from collections.abc import Collection, Iterable, Mapping

from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import suggestion
from edgerain.option_kinds import Option
from edgerain.options import DRAWING_OPTIONS, OutputOptions, SeedsOption, declared_in


def converted(given: Mapping[str, object], declared: Mapping[str, Option]) -> dict[str, object]:
    """Validate keyword arguments, and return them with their values in standard form.

    For example, a count of 1e6 becomes an int. A keyword whose value is None is left out.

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
    """Return the value of the validated keyword `name` as text, or None if it was not given."""
    return None if keywords.get(name) is None else str(keywords[name])


def count_of(keywords: Mapping[str, object], name: str) -> int | None:
    """Return the integer value of the validated keyword `name`, or None if it was not given."""
    value = keywords.get(name)
    assert isinstance(value, int | None)
    return value
