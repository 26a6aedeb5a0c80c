"""A text file whose first lines can be examined before it is read."""

import re
from collections.abc import Callable, Collection, Iterator
from itertools import chain

from edgerain.formats.text.blocks import parse_blocks, whole_lines
from edgerain.formats.text.delimiters import sample_rows
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import comments
from edgerain.formats.text.read_options import MAX_OPENING_BYTES
from edgerain.formats.text.records import WHITE_SPACE, Records, split_text
from edgerain.formats.text.streams import BLOCK_BYTES

SAMPLE_BYTES = 2**15
_COMMENTS = re.compile(rb"(?:[ \t\n]*\n|[ \t]*+[#%][^\n]*+\n|(?!))*+")
_DECLARED_DELIMITER = re.compile(rb'"?sep=(.)"?[ \t,;]*(?=\n)')  # Excel's way to say it
_FENCE = re.compile(rb"(?m)^```\w*+[ \t]*+$")
_BRACKET = re.compile(rb"\s*+\[")
_BRACKETED = re.compile(rb"\s*+\[\s*[-+.\d][^\[\]]*(?:\]\s*)?")  # a list from JSON or Python
_ON_ONE_LINE = bytes.maketrans(b"[]\n", b"   ")


class Text:
    """A text file with its start held in memory, so that its layout can be guessed.

    `opening` holds the comments and blank lines at the top. `sample` holds the opening and the
    first rows after it. `declared_delimiter` is the delimiter that the file itself makes certain,
    if any.

    A row whose first name starts with #, % or // gets `ROW_MARK` before it, so that nothing takes
    it for a comment. `known_names` may return names from another file, which help to tell such rows
    from comments.
    """

    def __init__(self, file: InputFile, known_names: Callable[[], Collection[str]] = tuple) -> None:
        self.file = file
        self._rest = file.text_blocks()
        self._head = b""
        # What later comments are compared with, while one of them could still raise a doubt.
        self._evidence: comments.Evidence | None = None
        self._extend_past(comments.REMARKS)
        self._remove_code_fence()
        declared = _DECLARED_DELIMITER.match(self._head)
        self.declared_delimiter = declared[1].decode("latin-1") if declared else None
        if file.sheet:
            self.declared_delimiter = "\t"
        elif self._is_list_in_brackets():
            self.declared_delimiter = "," if b"," in self._head else WHITE_SPACE
            self._head = self._head.translate(_ON_ONE_LINE)
            self._rest = (block.translate(_ON_ONE_LINE) for block in self._rest)
        self._head = self._head[declared.end() if declared else 0 :]
        self._mark_signed_rows(known_names)
        self._extend_past(_COMMENTS)
        self._take_sample()

    @property
    def last_comment(self) -> bytes:
        """The comment line just above the data, including its # or %."""
        return self.opening.rstrip().rpartition(b"\n")[2]

    def names_in_last_comment(self, delimiter: str, width: int) -> list[str] | None:
        """Return the cells of the last comment if it has one for each column, as a header would."""
        rows = sample_rows(self.file, self.last_comment.lstrip(b"#% ") + b"\n", delimiter)
        return rows[0].cells if rows and len(rows[0].cells) == width > 1 else None

    def blocks(self) -> Iterator[bytes]:
        """Return the text from its start, in blocks. It can be read to its end only once."""
        return chain([self._head], self._rest)

    def records(self, delimiter: str, threads: int | None = 1) -> Iterator[Records]:
        """Split the whole text at the delimiter, and yield its records a block at a time."""
        for block in parse_blocks(
            self.file,
            self.blocks(),
            lambda lines: split_text(lines.text, delimiter, lines.first),
            threads,
        ):
            self.examine_comments(block)
            yield block

    def examine_comments(self, block: Records) -> None:
        """Give the file a warning if one of a block's comments could be a row."""
        if (evidence := self._evidence) and block.kind.any():
            self._warn(comments.doubt_in(evidence, block))

    def first_lines(self, count: int) -> tuple[bytes, bool]:
        """Return the start of the text, and whether the end of the file was reached.

        The start is the opening and at least `count` whole lines more, if the file has them. They
        can still be read afterwards.
        """
        pieces: list[bytes] = []
        lines, wanted = whole_lines(self.file, self.blocks()), count + self.opening.count(b"\n")
        for piece in lines:
            pieces.append(piece.text)
            if piece.first + piece.size > wanted and sum(map(len, pieces)) > BLOCK_BYTES // 4:
                break
        else:
            wanted = 0
        self._head, self._rest = b"".join(pieces), (piece.text for piece in lines)
        return self._head, not wanted

    def rewrite(self, change: Callable[[bytes], bytes]) -> None:
        """Pass the text through `change`, a block of whole lines at a time, before it is read.

        `change` must keep the line feeds. `opening` and `sample` are taken again.
        """
        lines = (change(piece.text) for piece in whole_lines(self.file, self.blocks()))
        self._head, self._rest = b"", lines
        self._extend(len(self.sample))
        self._take_sample()

    def _remove_code_fence(self) -> None:
        """Blank the lines of backticks round a text that was copied from Markdown."""

        def is_fenced() -> bool:
            return self.file.read_options.follows("code_fence") and bool(_FENCE.match(self._head))

        if self._is_in_question("code_fence", is_fenced) and self.file.reading.decide(
            "code_fence", bool, is_fenced
        ):
            pieces = whole_lines(self.file, self.blocks())
            self._head, self._rest = b"", (_FENCE.sub(b"", piece.text) for piece in pieces)
            self._extend_past(comments.REMARKS)

    def _is_list_in_brackets(self) -> bool:
        """Return whether the text is one list of numbers, as JSON or Python writes it."""
        if not self._is_in_question("list_in_brackets", lambda: bool(_BRACKET.match(self._head))):
            return False
        return self.file.reading.decide(
            "list_in_brackets", bool, lambda: bool(_BRACKETED.fullmatch(self._head))
        )

    def _mark_signed_rows(self, known_names: Callable[[], Collection[str]]) -> None:
        """Decide which lines only look like comments, and put `ROW_MARK` before each."""
        file, read_options = self.file, self.file.read_options
        if read_options.comments or not read_options.follows("rows_like_comments"):
            return
        delimiter = read_options.delimiter or self.declared_delimiter
        evidence = comments.Evidence(file, self._head, delimiter, known_names)
        is_told = read_options.comments is False

        def guess() -> comments.SignedRows | None:
            if evidence.has_own_grammar:
                return None
            found = comments.guess_signed_rows(evidence)
            self._warn(comments.doubt_at_top(evidence, found))
            return found

        if not (is_told or read_options.recorded or evidence.has_own_grammar):
            self._evidence = evidence
        if not self._is_in_question(
            "rows_like_comments", lambda: is_told or evidence.has_signed_line()
        ):
            return
        if rows := file.reading.decide("rows_like_comments", comments.SignedRows | None, guess):
            self._head, self._rest = b"", map(rows.mark, whole_lines(file, self.blocks()))
            file.note = f"names may start with {' or '.join(rows.signs)}"

    def _is_in_question(self, key: str, could_apply: Callable[[], bool]) -> bool:
        """Return whether the decision `key` has to be made, or in a replay whether it was.

        Few files need these decisions, so the records of the others leave them out.
        """
        recorded = self.file.read_options.recorded
        return key in recorded if recorded else could_apply()

    def _warn(self, doubt: str | None) -> None:
        """Keep the first doubt about the file's comments."""
        if doubt:
            self.file.doubt, self._evidence = self.file.doubt or doubt, None

    def _extend_past(self, opening: re.Pattern[bytes]) -> None:
        """Read until the start that is held goes well past the lines that `opening` matches."""
        while self._extend(2 * self._end_of(opening) + BLOCK_BYTES // 2):
            if self._end_of(opening) > MAX_OPENING_BYTES:
                limit = MAX_OPENING_BYTES >> 20
                raise self.file.error(f"it opens with over {limit} MiB of comments or blank lines")

    def _extend(self, size: int) -> bool:
        """Read until `size` bytes of the start are held, and return whether anything was read."""
        pieces, missing = [self._head], size - len(self._head)
        while missing > 0 and (block := next(self._rest, None)) is not None:
            pieces.append(block)
            missing -= len(block)
        self._head = b"".join(pieces)
        return len(pieces) > 1

    def _take_sample(self) -> None:
        self.opening = self._head[: self._end_of(_COMMENTS)]
        self.sample = self._head[: len(self.opening) + SAMPLE_BYTES]
        if len(self.sample) < len(self._head):
            # Cut at a line's end, or within one very long line at a cell's.
            cuts = (self.sample.rfind(sign) for sign in b"\n;\t ,")
            self.sample = self.sample[: next((c for c in cuts if c > len(self.sample) // 2), None)]
        self.sample += b"\n"

    def _end_of(self, opening: re.Pattern[bytes]) -> int:
        """Return the position just after the lines at the top that `opening` matches."""
        match = opening.match(self._head)
        return match.end() if match else 0
