"""The library names parameters in backticks. Here they become the options that set them."""

import contextlib
import re
from collections.abc import Iterator

from edgerain.core.values.errors import InputError, ParameterError


def flag(name: str) -> str:
    """N, P and M are arguments."""
    return name.upper() if len(name) == 1 else "--" + name.replace("_", "-")


def with_flags(text: str) -> str:
    return re.sub(r"`(\w+)`", lambda match: flag(match[1]), text)


@contextlib.contextmanager
def errors_with_flags() -> Iterator[None]:
    try:
        yield
    except ParameterError as error:
        raise InputError(with_flags(str(error))) from error
