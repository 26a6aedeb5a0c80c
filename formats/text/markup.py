"""Reading XML with Expat, which fetches nothing. A file that declares an entity is refused."""

import re
from collections.abc import Callable, Iterable
from xml.parsers import expat

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.formats.text.read_options import MAX_NESTING, MAX_TAG_BYTES

MakeError = Callable[[str, int | None], InputError]  # takes a problem and its line
_CUSTOM_ENTITY = re.compile(rb"&(?!(?:lt|gt|amp|quot|apos);)([A-Za-z_][-.\w]{0,60});")


class XmlReader:
    """A streaming XML parser, whose subclasses override `opened`, `closed` and `text`.

    Elements are named without their namespace prefix.
    """

    def __init__(self, make_error: MakeError, encoding: str | None = None) -> None:
        self.path: list[str] = []  # the elements that are open
        self._make_error = make_error
        self._parser = parser = expat.ParserCreate(encoding)
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self.text
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        parser.StartDoctypeDeclHandler = self._note_doctype
        self._has_external_dtd = False

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        """Handle the start of an element. `path` holds the elements that enclose it."""

    def closed(self, name: str) -> None:
        """Handle the end of an element. `path` holds the elements that enclose it."""

    def text(self, piece: str) -> None:
        """Handle a piece of the text between tags. One text may come in several pieces."""

    def error(self, problem: str) -> InputError:
        """Return an InputError for a problem on the line that is being parsed."""
        return self._make_error(problem, self._parser.CurrentLineNumber)

    def read(self, blocks: Iterable[bytes]) -> None:
        """Parse a whole document from its blocks. Raises InputError if it is malformed."""
        size, tail = 0, b""
        try:
            for block in blocks:
                self._parser.Parse(block, False)
                # Expat silently drops an entity in an attribute if the unread DTD might define it.
                if self._has_external_dtd and (entity := _CUSTOM_ENTITY.search(tail + block)):
                    self._refuse_entity(entity[1].decode())
                size, tail = size + len(block), block[-64:]
                if size - self._parser.CurrentByteIndex > MAX_TAG_BYTES:
                    raise self.error(f"a tag is longer than {MAX_TAG_BYTES >> 20} MiB. Shorten it")
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            problem = f"it is not well-formed XML ({expat.ErrorString(error.code)})"
            raise self.error(f"{problem}. Correct it, or export it again") from error
        except InputError:  # it is a ValueError too, and must pass unchanged
            raise
        except (ValueError, LookupError) as error:
            problem = f"its encoding cannot be read ({error}). Give {option('encoding')}"
            raise self.error(problem) from error

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self.path) >= MAX_NESTING:
            raise self.error(f"its elements are nested more than {MAX_NESTING} deep")
        self.opened(name := name.rpartition(":")[2], attributes)
        self.path.append(name)

    def _end(self, _: str) -> None:
        self.closed(self.path.pop())

    def _note_doctype(self, _: str, system_id: str | None, *__: object) -> None:
        self._has_external_dtd = system_id is not None

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self.error(f"it has the entity {name[:40]!r}, and none is expanded. Spell it out")
