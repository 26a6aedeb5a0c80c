"""Compiled kernels on disk. Whatever is wrong with one, it is only compiled again."""

import contextlib
import hashlib
import os
import pickle
import zlib
from collections.abc import Callable
from pathlib import Path

from numba.core.caching import FunctionCache
from numba.core.serialize import dumps


class _SealedEntries:
    """Stands in for Numba's index and numbered files, which it writes with no lock or checksum.

    An entry is one file, named after its key. It holds a checksum, the key again, and the code.
    """

    def __init__(self, folder: str, function: str) -> None:
        self._folder, self._function = Path(folder), function

    def load(self, key: object) -> object:
        content = self._path(key).read_bytes()
        if content[:4] != self._seal(content[4:]):
            return None
        function, own_key, code = pickle.loads(content[4:])
        return code if (function, own_key) == (self._function, key) else None

    def save(self, key: object, code: object) -> None:
        content, path = dumps((self._function, key, code)), self._path(key)
        unfinished = path.with_suffix(f".{os.urandom(6).hex()}.tmp")
        try:
            unfinished.write_bytes(self._seal(content) + content)
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)

    def _path(self, key: object) -> Path:
        digest = hashlib.sha256(repr(key).encode()).hexdigest()[:16]
        return self._folder / f"{self._function}.{digest}.nbc"

    @staticmethod
    def _seal(content: bytes) -> bytes:
        return zlib.crc32(content).to_bytes(4)


class OptionalCache(FunctionCache):  # type: ignore[misc]
    """A cache whose failures (a full disk, a damaged entry) only cost a compilation."""

    def __init__(self, function: Callable[..., object]) -> None:
        super().__init__(function)
        self._cache_file = _SealedEntries(self.cache_path, self._impl.filename_base)

    def load_overload(self, sig: object, target_context: object) -> object:
        try:
            # The public method first imports all that compiling needs, which takes 0.3 s.
            load = getattr(self, "_load_overload", None) or super().load_overload
            return load(sig, target_context)
        except Exception:
            return None

    def save_overload(self, sig: object, data: object) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)
