"""The files that hold compiled kernels. If one is missing or damaged, its kernel is recompiled.

We do not use Numba's own cache. Its settings are shared with any program that imports edgerain, and
it writes an index and numbered files with no lock or checksum.

This module uses Numba's private names, so it is imported only if `numba_internals` has found them.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import pickle
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from edgerain.core.numerics.code_digest import code_digest, field_names

if TYPE_CHECKING:
    from numba.core.base import BaseContext
    from numba.core.codegen import Codegen


class KernelEntries(NullCache):  # type: ignore[misc]
    """The cache of one kernel on disk, which takes the place of Numba's.

    An entry is one file, named after its key. It holds a checksum, the key again, and the machine
    code. A failure, such as a full disk or a damaged entry, only costs a compilation. Entries are
    looked for in the `read_folders`, and new ones are saved in `write_folder` unless that is None.
    """

    def __init__(
        self,
        function: Callable[..., object],
        read_folders: tuple[str, ...],
        write_folder: str | None,
    ) -> None:
        self._read_folders, self._write_folder = read_folders, write_folder
        self._function = function
        self._name = f"{function.__module__}.{function.__name__}"

    def load_overload(self, sig: tuple[object, ...], target_context: BaseContext) -> object:
        """Return the cached machine code for the argument types `sig`, or None if there is none.

        Unlike Numba's cache, this does not refresh the target context first. Doing so would import
        all that compiling needs, which takes 0.3 s.
        """
        key = self._key(sig, target_context.codegen())
        for folder in self._read_folders:
            with contextlib.suppress(Exception):
                content = self._path(folder, key).read_bytes()
                if (
                    content[:4] == _checksum(content[4:])
                    and (entry := pickle.loads(content[4:]))[0] == key
                ):
                    return CompileResult._rebuild(target_context, *entry[1])
        return None

    def save_overload(self, sig: tuple[object, ...], data: CompileResult) -> None:
        """Save the machine code for the argument types `sig`, in a file that appears only whole."""
        if self._write_folder is None:
            return
        with contextlib.suppress(Exception):
            key = self._key(sig, data.codegen)
            content, path = dumps((key, data._reduce())), self._path(self._write_folder, key)
            path.parent.mkdir(parents=True, exist_ok=True)
            unfinished = path.with_suffix(f".{os.urandom(6).hex()}.tmp")
            try:
                unfinished.write_bytes(_checksum(content) + content)
                unfinished.replace(path)
            finally:
                unfinished.unlink(missing_ok=True)

    def is_saved(self, sig: tuple[object, ...], codegen: Codegen) -> bool:
        """Return whether the folder for new entries has the code for the argument types `sig`."""
        return self._path(str(self._write_folder), self._key(sig, codegen)).is_file()

    def _key(self, sig: tuple[object, ...], codegen: Codegen) -> object:
        return self._name, code_digest(self._function), sig, field_names(sig), codegen.magic_tuple()

    def _path(self, folder: str, key: object) -> Path:
        digest = hashlib.sha256(repr(key).encode()).hexdigest()[:16]
        return Path(folder, f"{self._name}.{digest}.nbc")


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4)
