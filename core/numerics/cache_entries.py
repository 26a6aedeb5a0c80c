"""Compiled kernels on disk. Whatever is wrong with one, it is only compiled again.

Numba's own cache is steered by settings that a host program shares, and it writes an index and
numbered files with no lock or checksum.
"""

import contextlib
import hashlib
import os
import pickle
import zlib
from collections.abc import Callable
from pathlib import Path

from numba.core.base import BaseContext
from numba.core.caching import NullCache
from numba.core.codegen import Codegen
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps


class KernelEntries(NullCache):  # type: ignore[misc]
    """An entry is one file, named after its key. It holds a checksum, the key again, and the code.

    A failure, such as a full disk or a damaged entry, only costs a compilation.
    """

    def __init__(self, function: Callable[..., object], folder: str) -> None:
        self._folder, self._function = Path(folder), f"{function.__module__}.{function.__name__}"

    def load_overload(self, sig: object, target_context: BaseContext) -> object:
        """The context is not refreshed first. That imports all that compiling needs, in 0.3 s."""
        with contextlib.suppress(Exception):
            key = self._key(sig, target_context.codegen())
            content = self._path(key).read_bytes()
            if content[:4] == _seal(content[4:]):
                own_key, code = pickle.loads(content[4:])
                return CompileResult._rebuild(target_context, *code) if own_key == key else None
        return None

    def save_overload(self, sig: object, data: CompileResult) -> None:
        with contextlib.suppress(Exception):
            key = self._key(sig, data.codegen)
            content, path = dumps((key, data._reduce())), self._path(key)
            self._folder.mkdir(parents=True, exist_ok=True)
            unfinished = path.with_suffix(f".{os.urandom(6).hex()}.tmp")
            try:
                unfinished.write_bytes(_seal(content) + content)
                unfinished.replace(path)
            finally:
                unfinished.unlink(missing_ok=True)

    def _key(self, sig: object, codegen: Codegen) -> object:
        return self._function, sig, codegen.magic_tuple()

    def _path(self, key: object) -> Path:
        digest = hashlib.sha256(repr(key).encode()).hexdigest()[:16]
        return self._folder / f"{self._function}.{digest}.nbc"


def _seal(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4)
