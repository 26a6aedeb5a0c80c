"""What a user asks of `check`, and the refusal of options that cannot apply."""

import importlib.util
from collections.abc import Mapping
from typing import NamedTuple

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.formats.storage import places
from edgerain.formats.storage.manifest import find_manifest
from edgerain.jobs.job import READING_KEYS, settings_in
from edgerain.jobs.keywords import count_of, text_of
from edgerain.jobs.recorded import GivenInputs
from edgerain.jobs.records import Record
from edgerain.jobs.sources import ByValue, as_source, file_of

SECOND_SIDES = ("in_weights", "bipartite")
# These settings describe the graph's file. All others say which law the weights are to follow.
FILE_KEYS = ("multi", "directed", "times")
# These options for reading apply to the graph itself if the weights have no file.
GRAPH_READING_KEYS = frozenset(READING_KEYS) - {"second_column", "decimal"}


class Inquiry(NamedTuple):
    """The arguments of `check`: the graph's path, any weights to test it against, and options."""

    path: str
    given: GivenInputs  # The weights to judge by, or the manifest's inputs where they are now.
    settings: Record  # The settings of a job, without its first weights.
    format: str | None
    first_id: int | None
    both_directions: bool
    picture: str | None
    strict: bool
    prints: bool  # Whether the caller will print the verdict on standard output.

    @staticmethod
    def of(keywords: Mapping[str, object]) -> "Inquiry":
        """Build an inquiry from validated keywords; raise InputError for any that cannot apply."""
        given = GivenInputs.of(keywords)
        others = {"weights", *given.named} - set(SECOND_SIDES)
        asked = Inquiry(
            path=str(keywords["graph"]),
            given=given,
            settings=settings_in({k: v for k, v in keywords.items() if k not in others}),
            format=text_of(keywords, "format"),
            first_id=count_of(keywords, "first_id"),
            both_directions=bool(keywords.get("both_directions")),
            picture=text_of(keywords, "plot"),
            strict=bool(keywords.get("strict")),
            prints="json" in keywords,  # Only the command has that keyword, and it always prints.
        )
        asked._refuse_bad_options()
        return asked

    @property
    def has_inputs(self) -> bool:
        """Whether the user has given weights, or another input of the model such as communities."""
        return bool(self.given.listed or self.given.named)

    @property
    def reads_weights_from_a_file(self) -> bool:
        """Whether any given list of weights, including `in_weights` and `bipartite`, is a file."""
        sides = [*self.given.listed, *(self.settings.get(key) for key in SECOND_SIDES)]
        sources = (as_source(each, "weights") for each in sides if each is not None)
        return any(not isinstance(s, ByValue) and file_of("weights", s) for s in sources)

    @property
    def uses_own_degrees(self) -> bool:
        """Whether the weights to test against are `degrees:` of the very file that is checked."""
        listed = self.given.listed
        return (
            len(listed) == 1 and isinstance(listed[0], str) and listed[0] == f"degrees:{self.path}"
        )

    def _refuse_bad_options(self) -> None:
        path = self.path
        if path != "-" and not places.exists(path):
            raise InputError(f"cannot read {path}: No such file or directory")
        graph = path.removesuffix(".json")
        if graph != path and places.exists(graph) and find_manifest(graph):
            raise InputError(f"{path} is a manifest. Give its graph, {graph}")
        has_weights = self.given.listed or self.given.named.keys() - set(SECOND_SIDES)
        for name in self.settings:
            if not has_weights and name not in (*GRAPH_READING_KEYS, "multi", "directed"):
                is_in_memory = isinstance(self.settings[name], ByValue)
                if not is_in_memory:  # A manifest may record that side alone by its values.
                    raise InputError(
                        f"{option(name)} needs {option('weights')} to judge by. Give both"
                    )
        if picture := self.picture:
            if not picture.lower().endswith((".png", ".svg")):
                raise InputError(f"{option('plot')} writes .png or .svg, not {picture}")
            if importlib.util.find_spec("matplotlib") is None:
                raise InputError(
                    f"{option('plot')} needs Matplotlib, which is the extra edgerain[plot]. "
                    "Install it with: pip install matplotlib"
                )
