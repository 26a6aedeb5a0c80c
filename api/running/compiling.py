"""Compiling every kernel in every form, by running a small case of each kind of work."""

from collections.abc import Callable, Mapping

from edgerain.core.numerics.cache_sharing import closed_parent, entry_bytes, open_to_others
from edgerain.core.numerics.jit import kernels_saved
from edgerain.core.numerics.kernel_cache import fill_shared_cache, is_shared, why_no_cache
from edgerain.core.values.errors import EdgerainError, InputError, RunError
from edgerain.formats.storage.places import temporary_folder
from edgerain.progress import Progress
from edgerain.running import warmup
from edgerain.running.outcomes import Compiled


def compile_all(run: Callable[[str, Mapping[str, object]], object], progress: Progress) -> Compiled:
    """Compile every kernel into a cache folder that other users can read, where there is one.

    `run` carries out one command, given its name and its keywords.
    """
    if reason := why_no_cache():
        raise InputError(reason)
    if (folder := fill_shared_cache()) is None:
        raise InputError(
            "no folder for kernels can be written. Set NUMBA_CACHE_DIR to one that can"
        )
    with temporary_folder("compile") as place:
        warmup.write_inputs(place)
        cases = list(warmup.cases(place))
        with progress.stage("compiling", len(cases), "cases") as advance:
            for command, keywords in cases:
                try:
                    run(command, keywords)
                except EdgerainError as error:
                    failure = f"the case {command} {keywords} failed: {error.message}"
                    raise RunError(failure) from error
                advance(1)
            warmup.call_the_rest()
    saved = [is_saved for forms in kernels_saved().values() for is_saved in forms]
    if not all(saved):
        raise RunError(
            f"{saved.count(False)} kernels could not be saved in {folder}. Free some space"
        )
    if not is_shared(folder):
        progress.warn(
            "the installation cannot be written, so only you will find these. For others, "
            "set NUMBA_CACHE_DIR to a folder that they can read"
        )
    else:
        open_to_others(folder)
        if private := closed_parent(folder):
            progress.warn(f"others cannot enter {private}. To let them, chmod a+x it")
    return Compiled(len(saved), folder, entry_bytes(folder))
