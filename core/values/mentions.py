"""How a message mentions an option, so that each user sees the spelling that they would type.

A message is written far from the place where it is shown, and it does not know whether its reader
uses the shell or Python. So a mention holds both spellings between marker characters, and whoever
shows the message keeps one of them. The markers are code points that Unicode reserves for a
program's internal use, so a file name or a cell is never mistaken for a mention.
"""

import ast
import re
import shlex

_OPEN, _BETWEEN, _CLOSE = "\ufdd0", "\ufdd1", "\ufdd2"
_MENTION = re.compile(f"{_OPEN}(.*?){_BETWEEN}(.*?){_CLOSE}", re.DOTALL)
# The first branch passes over a mention, so that nothing in it is marked a second time.
_NAME = re.compile(f"{_OPEN}[^{_CLOSE}]*|`(\\w+)(?:=([^`]+))?`")


def either(shell: str, python: str) -> str:
    """Return text that reads one way on the command line and another way in Python."""
    return f"{_OPEN}{for_shell(shell)}{_BETWEEN}{for_python(python)}{_CLOSE}"


def option(name: str, value: str | float | bool | None = None) -> str:
    """Return a mention of an option, and of a value for it if one is given.

    | call                               | on the command line     | in Python               |
    |------------------------------------|-------------------------|-------------------------|
    | `option("two_mode")`               | `--two-mode`            | `two_mode`              |
    | `option("two_mode", True)`         | `--two-mode`            | `two_mode=True`         |
    | `option("header", False)`          | `--no-header`           | `header=False`          |
    | `option("input_format", "matrix")` | `--input-format matrix` | `input_format='matrix'` |
    """
    if value is None:
        return either(flag(name), f"`{name}`")
    if isinstance(value, bool):
        typed = flag(name if value else f"no_{name}")
    else:
        typed = f"{flag(name)} {shlex.quote(str(value))}"
    return either(typed, f"`{name}={value!r}`")


def flag(name: str) -> str:
    """Return an option's name on the command line. A name of one letter is an argument, as N is."""
    return name.upper() if len(name) == 1 else "--" + name.replace("_", "-")


def mark_options(text: str) -> str:
    """Turn each option in backticks into a mention. The text must hold nothing of the user's.

    An option may have a value, written as in Python. Advice to give a switch should have one, as in
    "Give `fit=True`", which reads "Give --fit" on the command line.
    """

    def marked(match: re.Match[str]) -> str:
        name, value = match.groups()
        return option(name, value and ast.literal_eval(value)) if name else match[0]

    return _NAME.sub(marked, text)


def for_shell(text: str) -> str:
    """Return the text with each mention spelled as on the command line."""
    return _MENTION.sub(lambda match: match[1], text)


def for_python(text: str) -> str:
    """Return the text with each mention spelled as a keyword of Python."""
    return _MENTION.sub(lambda match: match[2], text)
