"""The kinds of failure that a user is told about, and their exit statuses."""

from edgerain.core.values.mentions import for_python, mark_options


class EdgerainError(Exception):
    """The base of the errors that edgerain raises.

    The message gives the cause, the place and the way out.
    """

    status = 1

    @property
    def message(self) -> str:
        """The message for use within another, with each option still in both of its spellings.

        Those are the shell's flag and Python's keyword. `str(error)` keeps only the keyword.
        """
        return super().__str__()

    def __str__(self) -> str:
        return for_python(self.message)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"


class InputError(EdgerainError, ValueError):
    """An argument or an input file is unusable. Nothing has been written."""

    status = 2


class ParameterError(InputError):
    """A model's parameters are invalid, or ask for something that cannot be reached.

    Each word in backticks in the message is taken for an option's name, and is shown as a flag or a
    keyword. So the message must hold none of the user's own text.
    """

    def __init__(self, message: str) -> None:
        super().__init__(mark_options(message))


class RunError(EdgerainError):
    """The work failed after it had begun, for example because the disk filled up."""


class ShortfallWarning(UserWarning):
    """A graph will fall short of the degrees or the edges that were asked for."""


class PipeClosed(EdgerainError):
    """The program that reads our output has closed the pipe. This does not count as a failure."""

    status = 0
