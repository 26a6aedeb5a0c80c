"""Splitting a text into tokens, for formats in which line breaks mean nothing."""

import re
from collections.abc import Iterator

from edgerain.core.machine import require_memory
from edgerain.core.values.errors import InputError
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import MAX_NESTING


class Tokens:
    """The tokens of a text file, which is held in memory whole.

    A token is the first group of a match of `pattern`. A match with no such group is skipped.
    """

    def __init__(self, file: InputFile, pattern: re.Pattern[bytes]) -> None:
        self._file, self._text, self._place = file, bytearray(), 0
        for block in file.text_blocks():
            require_memory(2 * len(self._text), f"reading {file.name}")
            self._text += block
        self._tokens = self._scan(pattern)

    def __iter__(self) -> Iterator[bytes]:
        return self._tokens

    def take(self) -> bytes:
        """Return the next token. Raises InputError if the file has ended."""
        if (token := next(self._tokens, None)) is None:
            raise self.error("it ends with a bracket open, so it is cut short")
        return token

    def error(self, problem: str) -> InputError:
        """Return an InputError for a problem on the line of the latest token."""
        return self._file.error(problem, 1 + self._text.count(b"\n", 0, self._place))

    def refuse_depth(self, depth: int) -> None:
        """Raise InputError if brackets that are nested `depth` deep exceed the limit."""
        if depth > MAX_NESTING:
            raise self.error(f"its brackets are nested more than {MAX_NESTING} deep")

    def _scan(self, pattern: re.Pattern[bytes]) -> Iterator[bytes]:
        for found in pattern.finditer(self._text):
            if token := found[1]:
                self._place = found.start()
                yield bytes(token)
