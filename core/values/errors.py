"""The kinds of failure that a user is told about, and their exit statuses."""


class EdgerainError(Exception):
    """The message gives the cause, the place and the way out."""

    status = 1


class InputError(EdgerainError, ValueError):
    """Bad arguments or input, found before anything is written."""

    status = 2


class ParameterError(InputError):
    """The message has parameters' names in backticks, and none of the user's own text."""


class RunError(EdgerainError):
    """A failure while running."""


class ShortfallWarning(UserWarning):
    """A graph will fall short of what was asked for."""


class PipeClosed(EdgerainError):
    """The reader of an output has had enough, which is no failure."""

    status = 0
