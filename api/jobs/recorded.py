"""A manifest turned back into its job. A manifest is only ever read as data."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple, Protocol, runtime_checkable

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import either, option
from edgerain.core.values.wording import quantity
from edgerain.formats.reading.versions import READING_VERSION
from edgerain.formats.storage import places
from edgerain.formats.storage.manifest import Manifest
from edgerain.jobs.job import INPUT_KEYS, Job
from edgerain.jobs.records import wrong_field
from edgerain.jobs.sources import ByValue, Source, as_source


@runtime_checkable
class _HasFile(Protocol):
    """A `Network`, which can name the file that it was read from, as `degrees:PATH`."""

    def _as_file_spec(self) -> str | None: ...


class GivenInputs(NamedTuple):
    """The inputs that a user supplies for a manifest, because they have moved or had no file."""

    listed: tuple[object, ...] = ()  # They stand for the manifest's inputs in order.
    named: Mapping[str, object] = {}

    @staticmethod
    def of(keywords: Mapping[str, object]) -> "GivenInputs":
        """Return the inputs among a command's keywords. `weights` is one, or a list of files."""
        named = {key: keywords[key] for key in INPUT_KEYS if key in keywords}
        weights = named.pop("weights", None)
        listed = tuple(weights) if isinstance(weights, list | tuple) else ()
        if listed and all(isinstance(each, str | os.PathLike) for each in listed):
            return GivenInputs(listed, named)
        return GivenInputs(() if weights is None else (weights,), named)


def job_as_recorded(manifest: Manifest) -> Job:
    """Return the manifest's job as it stands, without looking for its inputs."""
    implied: dict[str, object] = {}
    if "dimension" in manifest["job"] and "fine_scale" not in manifest:
        implied["fine_scale"] = False
    if recorded_files(manifest):
        implied["version"] = _reading_version(manifest)
    by_value = {each["option"]: ByValue() for each in manifest["inputs"] if each["path"] is None}
    job = Job.of({**manifest["job"], **by_value}, implied=implied)
    readings = {each["option"]: each["reading"] for each in manifest["inputs"] if "reading" in each}
    return replace(job, stop=_stop_in(manifest), readings=readings)


def recorded_files(manifest: Manifest) -> list[str]:
    """Return the paths that the manifest's input files had."""
    return [each["path"] for each in manifest["inputs"] if each["path"] is not None]


def job_of(manifest: Manifest, path: str, given: GivenInputs) -> Job:
    """Return the job of the manifest at `path`, with each input where it is now.

    An input that is not given is looked for at its recorded path, then as it was typed, and then
    beside the manifest. Whether it has changed shows only once it has been read.
    """
    try:
        job = job_as_recorded(manifest)
    except InputError as error:
        raise InputError(f"{path} has a job that cannot be run: {error.message}") from error
    recorded = {each["option"]: each["path"] for each in manifest["inputs"]}
    if len(recorded) < len(manifest["inputs"]) or recorded.keys() != {*job.files, *job.by_value}:
        raise InputError(f"{path} is damaged: its inputs are not the files of its job")
    supplied = _by_name(given, list(recorded), path)
    sources: dict[str, Source] = {}
    for name, was in recorded.items():
        if was is None:
            sources[name] = _values_again(name, supplied.get(name), path, list(recorded))
        elif name in supplied:
            sources |= job.sources_at({name: _moved_file(name, supplied[name])})
        else:
            sources |= job.sources_at({name: _find_file(name, was, job.files[name], path)})
    job = job.changed(sources)
    if {*job.files, *job.by_value} != recorded.keys():
        raise _not_a_file("weights")
    return job


def source_for(given: object, name: str, manifest: Manifest | None) -> Source:
    """Return the source for what the user has given as the input `name`.

    A `Network` stands for the file that it was read from, if the manifest has a file for `name`.
    """
    inputs = manifest["inputs"] if manifest else []
    had_file = any(each["option"] == name and each["path"] for each in inputs)
    spec = given._as_file_spec() if had_file and isinstance(given, _HasFile) else None
    return spec or as_source(given, name)


def keyword_for(name: str) -> str:
    """Return, for a message, the option with which a user supplies the input `name` again.

    Python has a keyword for each input, whereas the command takes them all with `--weights`.
    """
    return either(option("weights"), option(name))


def _by_name(given: GivenInputs, recorded: list[str], path: str) -> dict[str, object]:
    if extra := next((name for name in given.named if name not in recorded), None):
        raise InputError(f"{path} records no file or array for {option(extra)}. Drop it")
    others = [name for name in recorded if name not in given.named]
    if len(given.listed) > len(others):
        raise InputError(
            f"{path} has {quantity(len(others), 'input file')}, and {option('weights')} gives "
            f"{len(given.listed)}"
        )
    return {**given.named, **dict(zip(others, given.listed, strict=False))}


def _values_again(name: str, given: object, path: str, inputs: list[str]) -> ByValue:
    if given is None:
        in_order = f", once for each input in this order: {', '.join(inputs)}" * (len(inputs) > 1)
        raise InputError(
            f"the input for {name} was in memory, so {path} has only its hash. "
            f"Give the same values with {keyword_for(name)}{either(in_order, '')}"
        )
    source = as_source(given, name)
    return source if isinstance(source, ByValue) else ByValue(source)


def _moved_file(name: str, given: object) -> str:
    source = given._as_file_spec() if isinstance(given, _HasFile) else as_source(given, name)
    if not isinstance(source, str):
        raise _not_a_file(name)
    return source


def _not_a_file(name: str) -> InputError:
    return InputError(
        f"{keyword_for(name)} must give the file that the manifest records, by its path"
    )


def _find_file(name: str, recorded: str, typed: str, manifest_path: str) -> str:
    beside = os.path.join(os.path.dirname(manifest_path), os.path.basename(recorded))
    for path in [] if recorded == "-" else [recorded, typed, beside]:
        if places.is_stored(path):
            return path
    lost = "came from standard input" if recorded == "-" else f"is no longer at {recorded}"
    raise InputError(f"the input for {name} {lost}. Give its place with {keyword_for(name)}")


def _reading_version(manifest: Manifest) -> int:
    version = manifest.get("reading_version", 1)
    if type(version) is not int or version < 1:
        raise wrong_field("reading_version", version)
    if version > READING_VERSION:
        raise InputError(
            f"its inputs were read under reading_version {version}, and this edgerain knows those "
            f"up to {READING_VERSION}. Install version {manifest.get('version')} or later"
        )
    return version


def _stop_in(manifest: Manifest) -> tuple[float, int] | None:
    match manifest.get("stop"):
        case None:
            return None
        case {"time": float(time), "tie": str(tie)} if re.fullmatch("[0-7][0-9a-f]{15}", tie):
            return time, int(tie, 16)
    raise wrong_field("stop", manifest["stop"])
