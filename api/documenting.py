"""Lists a function's keywords in its docstring, so that `help` shows what the declarations say."""

import inspect
import textwrap
from collections.abc import Callable
from typing import TypeVar

from edgerain.options import declared_in

Function = TypeVar("Function", bound=Callable[..., object])


def lists_keywords(keywords: type) -> Callable[[Function], Function]:
    """Return a decorator that adds a typed dictionary's options to a function's docstring."""

    def decorate(function: Function) -> Function:
        if function.__doc__:  # Python's option -OO removes docstrings.
            lines = [
                textwrap.fill(
                    f"{name}: {each.help}", 88, initial_indent=" " * 4, subsequent_indent=" " * 8
                )
                for name, each in declared_in(keywords).items()
            ]
            section = "\n".join(["Keyword Args:", *lines])
            text = inspect.cleandoc(function.__doc__)
            place = text.index("\n\nReturns:" if "\n\nReturns:" in text else "\n\nRaises:")
            function.__doc__ = f"{text[:place]}\n\n{section}{text[place:]}"
        return function

    return decorate
