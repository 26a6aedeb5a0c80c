"""The sizes of a hypergraph's hyperedges, from a mix, a file or data in memory."""

import os
import re
from collections.abc import Mapping

import numpy as np

from edgerain.core.models.specs import parse_sizes
from edgerain.core.values.arrays import Floats
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.core.weights.runs import Weights
from edgerain.formats.text.read_options import Loaded, ReadOptions
from edgerain.inputs.columns import as_numbers
from edgerain.inputs.sides import load_source
from edgerain.jobs.job import Job
from edgerain.jobs.sources import ByValue, spec_of


def load_sizes(job: Job) -> tuple[tuple[Floats, Floats], Loaded]:
    """Return the job's sizes and how common each is, and what is known of their source."""
    source = job.sources["sizes"]
    if isinstance(source, ByValue) and isinstance(mix := source.given, Mapping):
        shares = as_numbers(mix.values(), "the shares of sizes")
        return (as_numbers(list(mix), "sizes"), shares), Loaded([])
    if (spec := spec_of(source)) is not None:
        if "sizes" not in job.files and not spec[:1].isalpha():
            sizes, listed = parse_sizes(spec, option("sizes"))
            return (np.array(sizes, float), np.array(listed)), Loaded([])
        if os.path.splitext(spec)[1] == ".hgr":
            source = "degrees:" + spec.removeprefix("degrees:")
    own = job.read_options_for("sizes")
    shared = ("comments", "encoding", "sheet", "version", "recorded")
    kept = {key: getattr(own, key) for key in shared}
    try:
        loaded = load_source(source, "sizes", ReadOptions(**kept, sheet_is_a_hint=True)).loaded
    except InputError as error:
        # The reader advises `column`, which applies to the weights only.
        both = option("sizes", "histogram:FILE")
        advice = f"Keep only the sizes, or give sizes and counts as {both}"
        misleading = re.escape(f"Choose one with {option('column')}") + ".*"
        message = re.sub(misleading, advice, error.message)
        if option("decimal", "point") in message:  # That option is for the weights only, too.
            message = (
                re.sub(r" \([^()]*decimal[^()]*\)", "", message) + ". Write it in plain digits"
            )
        raise InputError(message) from error
    return sizes_and_counts(loaded.hyperedge_sizes or loaded.sides[0]), loaded


def sizes_and_counts(sizes: Weights) -> tuple[Floats, Floats]:
    """Return the size in each run of equal sizes, and the length of each run."""
    return sizes.values, sizes.lengths().astype(np.float64)
