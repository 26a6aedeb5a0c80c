"""Reading a JSON file. The whole file is held in memory, as the parser requires."""

import contextlib
import json

from edgerain.core.machine import require_memory
from edgerain.formats.storage.manifest import Json
from edgerain.formats.text.input_file import InputFile


def read_json(file: InputFile) -> Json:
    """Return the value in a JSON file, or a list of the values if there is one on each line."""
    content = bytearray()
    for block in file.text_blocks():
        require_memory(20 * len(content), f"reading {file.name}")
        content += block
    text = file.decode(bytes(content))
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        with contextlib.suppress(ValueError, RecursionError):
            if error.msg == "Extra data":
                return [json.loads(line) for line in text.split("\n") if line.strip()]
        raise file.error(f"it is not valid JSON ({error.msg}). Correct it", error.lineno) from error
    except RecursionError as error:
        raise file.error("its brackets are nested more than Python allows") from error
    except ValueError as error:
        raise file.error("a number in it has thousands of digits. Correct it") from error
