"""A job: a model's parameters, where its inputs come from, and where its graph goes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace

from edgerain.core.models.parameters import TWO_SIDES, Parameters
from edgerain.core.models.registry import FIELDS, choose_model
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.registry import READABLE
from edgerain.formats.text.read_options import ReadOptions
from edgerain.jobs.records import Record, from_record, wrong_field
from edgerain.jobs.request import Request
from edgerain.jobs.sources import IN_MEMORY, ByValue, Source, as_source, file_of, reader_prefix
from edgerain.option_kinds import Input, YesOrNo
from edgerain.options import DRAWING_OPTIONS, READING

INPUT_KEYS = tuple(name for name, each in DRAWING_OPTIONS.items() if isinstance(each.kind, Input))
READING_KEYS = tuple(
    each.name
    for each in fields(ReadOptions)
    if each.name in DRAWING_OPTIONS and DRAWING_OPTIONS[each.name].group == READING
)
# A Parquet file holds its job, so the order of the keys is part of its bytes. These keep the order
# in which they were released, and any other option follows them.
_RELEASED_ORDER = (
    "command weights n p m model seed multi directed in_weights bipartite mean_degree edges fit "
    "shuffle times until communities mixing affinity dimension decay duration lifetime ticks sizes "
    "column second_column delimiter decimal header encoding input_format two_mode sheet "
    "label_column name_column scramble edge_weights copies exact"
)
_PARAMETER_KEYS = tuple(name for name in DRAWING_OPTIONS if name in FIELDS)
KEYS = tuple(
    dict.fromkeys([*_RELEASED_ORDER.split(), *INPUT_KEYS, *READING_KEYS, *_PARAMETER_KEYS])
)
_DEFAULTS = (("seed", 0), ("model", "nr"))


@dataclass(frozen=True)
class Job:
    """Everything that a run needs to know before it reads a file."""

    parameters: Parameters
    sources: Mapping[str, Source]  # Where each input comes from, by its option's name.
    read_options: ReadOptions
    request: Request
    record: Record  # The first three fields, as the manifest's `job` holds them.
    implied: Record  # Settings that an earlier manifest implies by lacking a key.
    # The time and the tie-breaking hash of the last arrival, once a counting pass has found them.
    stop: tuple[float, int] | None = None
    # How each file was read when the manifest of this job was written, by its option's name.
    readings: Mapping[str, Record] = field(default_factory=dict)

    @staticmethod
    def of(
        settings: Record, request: Request | None = None, implied: Record | None = None
    ) -> "Job":
        """Build a job from converted keywords, or from the untrusted `job` of a manifest.

        `implied` has settings that the job follows but does not record, such as the version of the
        reading rules under which an earlier manifest was written.

        Raises:
            InputError: A setting is unknown or out of range, or some do not go together.
        """
        record, implied = _as_record(settings), implied or {}
        sources = {key: as_source(settings[key], key) for key in record if key in INPUT_KEYS}
        given = {
            key: DRAWING_OPTIONS[key].kind.as_parameter(value, key)
            for key, value in record.items()
            if key in FIELDS
        }
        # `inner_degrees` is turned into shares while loading, so no model lists it.
        inputs = [name for name in sources if name != "inner_degrees"]
        model = choose_model(str(record["command"]), [*given, *inputs], given)
        given |= {key: value for key, value in implied.items() if key in FIELDS}
        parameters = model(**given)  # type: ignore[arg-type]
        whole = {**record, **implied}
        read_options = from_record(
            ReadOptions, {key: whole[key] for key in (*READING_KEYS, "version") if key in whole}
        )
        job = Job(parameters, sources, read_options, request or Request(), record, implied)
        job._refuse_conflicts()
        return job

    @property
    def sides(self) -> dict[str, Source]:
        """The sources that give weights: the first side's, and any second side's."""
        return {name: source for name, source in self.sources.items() if name in TWO_SIDES}

    @property
    def files(self) -> dict[str, str]:
        """The path of each source that is a file, by its option's name."""
        paths = {name: file_of(name, source) for name, source in self.sources.items()}
        return {name: path for name, path in paths.items() if path is not None}

    @property
    def by_value(self) -> list[str]:
        """The names of the inputs that have no file. The manifest has a hash of their values."""
        return [name for name, source in self.sources.items() if isinstance(source, ByValue)]

    @property
    def weights_are_strengths(self) -> bool:
        """Whether the weights are strengths that counts on the edges meet, so degrees need not."""
        is_counted = self.read_options.strengths and self.parameters.counts_arrivals
        return is_counted and not self.record.get("fit")

    def read_options_for(self, name: str) -> ReadOptions:
        """Return the options for the file of the option `name`, with any record of its reading."""
        return replace(self.read_options, recorded=self.readings.get(name))

    def changed(self, settings: Record) -> "Job":
        """Return this job with some settings replaced."""
        job = Job.of({**self.record, **self.sources, **settings}, self.request, self.implied)
        return replace(job, stop=self.stop, readings=self.readings)

    def with_seed(self, seed: int, request: Request) -> "Job":
        """Return this job for another seed and another output."""
        record = _in_order({**self.record, "seed": seed})
        parameters = replace(self.parameters, seed=seed)
        return replace(self, parameters=parameters, record=record, request=request)

    def with_files(self, paths: Mapping[str, str]) -> "Job":
        """Return this job with some of its files read from other paths, given by option's name.

        The `record` keeps the paths as the user typed them, so the manifest's `job` is unchanged.
        """
        return replace(self, sources={**self.sources, **self.sources_at(paths)})

    def without_values(self) -> "Job":
        """Return this job without the caller's arrays and graphs, once those have been loaded."""
        return replace(self, sources={**self.sources, **dict.fromkeys(self.by_value, ByValue())})

    def sources_at(self, paths: Mapping[str, str]) -> dict[str, str]:
        """Return each option's new path behind the prefix that it has now, such as `degrees:`."""
        return {
            name: reader_prefix(str(self.sources[name])) + path.removeprefix(reader_prefix(path))
            for name, path in paths.items()
        }

    def _refuse_conflicts(self) -> None:
        refuse_unreadable_format(self.read_options)
        if "bipartite" in self.sources and self.parameters.shape.directed:
            raise InputError(
                f"{option('bipartite')} cannot be combined with {option('directed')} or "
                f"{option('in_weights')}, because arcs between two sides are not implemented. "
                f"Drop {option('bipartite')}, or drop {option('directed')} and any "
                f"{option('in_weights')}"
            )
        if "inner_degrees" in self.sources and "communities" not in self.sources:
            raise InputError(
                f"{option('inner_degrees')} goes with {option('communities')}, which is not given. "
                "Drop it"
            )
        if self.read_options.second_column is not None and len(self.sides) < 2:
            raise InputError(
                f"{option('second_column')} is for the file of {option('in_weights')} or "
                f"{option('bipartite')}. Give one"
            )


def refuse_unreadable_format(read_options: ReadOptions) -> None:
    """Raise an InputError if `input_format` names no format that can be read."""
    if (chosen := read_options.input_format) not in (None, *READABLE):
        raise InputError(
            f"{option('input_format', chosen)} is not a format. Choose from {', '.join(READABLE)}"
        )


def is_set(key: str, value: object) -> bool:
    """Return whether the option `key` counts as given when it has this value.

    None never counts. False counts only for an option that has a flag for "no", as `header` has.
    """
    has_two_flags = key in DRAWING_OPTIONS and isinstance(DRAWING_OPTIONS[key].kind, YesOrNo)
    return value is not None and (value is not False or has_two_flags)


def settings_in(keywords: Record) -> dict[str, object]:
    """Return the converted keywords that belong to a job, with each input as a source."""
    return {
        key: as_source(value, key) if key in INPUT_KEYS else value
        for key, value in keywords.items()
        if key in KEYS and is_set(key, value)
    }


def _as_record(settings: Record) -> Record:
    """Check the settings, and return them as the manifest's `job`."""
    record: dict[str, object] = {"command": settings.get("command") or "generate"}
    for key, value in settings.items():
        if key not in KEYS:
            raise wrong_field(key, value)
        if key in INPUT_KEYS and isinstance(value, ByValue):
            record[key] = IN_MEMORY
        elif key != "command" and is_set(key, value):
            kind = DRAWING_OPTIONS[key].kind
            if type(value) not in kind.stored_as:
                raise wrong_field(key, value)
            kind.convert(value, key)
            record[key] = value
    return _in_order({**record, "directed": True} if "in_weights" in record else record)


def _in_order(record: Record) -> Record:
    """Sort the keys, and leave out defaults so that adding an option changes no record."""
    pairs = ((key, record[key]) for key in KEYS if key in record)
    return dict(pair for pair in pairs if pair not in _DEFAULTS)
