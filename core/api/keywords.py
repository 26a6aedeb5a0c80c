"""From a call's keywords to a model's parameters and inputs: what the command does with words."""

import os
import secrets
from collections.abc import Collection, Mapping

import numpy as np

from edgerain.columns import (
    as_amount,
    as_count,
    as_labels,
    as_numbers,
    is_number,
    labels_along,
    refuse_other_orders,
)
from edgerain.core.machine import require_memory, usable_cpus
from edgerain.core.models.inputs import Inputs
from edgerain.core.models.parameters import TWO_SIDES, Parameters
from edgerain.core.models.registry import FIELDS, INPUTS, choose_model
from edgerain.core.models.specs import parse_edge_weights, parse_lifetime, parse_sizes
from edgerain.core.values.arrays import Floats, symmetric
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import quantity, suggestion
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.specs import KINDS, community_sizes, parse_weights, refuse_huge_sum
from edgerain.distributions import Distribution, spec_of, weights_of


def read_keywords(
    command: str,
    arguments: Mapping[str, object],
    known: Collection[str],
    options: Mapping[str, object],
) -> tuple[Parameters, Inputs]:
    """`arguments` must be given, and `options` may be any of the `known`."""
    if unknown := next((name for name in options if name not in known), None):
        hint = suggestion(unknown, [name for name in known if name[0] == unknown[:1]])
        raise InputError(f"`{unknown}` is not a keyword.{hint} They are {', '.join(known)}")
    given = {name: value for name, value in {**arguments, **options}.items() if value is not None}
    values = {name: _value(name, value) for name, value in given.items() if name in FIELDS}
    values = {k: v for k, v in values.items() if v is not False and (k, v) != ("model", "nr")}
    values |= {"directed": True} if "in_weights" in given else {}
    model = choose_model(command, [*values, *(name for name in given if name in INPUTS)])
    parameters = model(**values)  # type: ignore[arg-type]
    return parameters, _inputs(parameters, given)


def as_seed(seed: object) -> int:
    if isinstance(seed, str) and seed == "random":
        return secrets.randbits(48)
    return as_count(seed, "seed", 0, 2**64 - 1)


def _value(name: str, value: object) -> object:
    field = FIELDS[name]
    if name == "seed":
        return as_seed(value)
    if limits := field.metadata.get("range"):
        is_whole = field.type in (int, int | None)
        return as_count(value, name, *limits) if is_whole else as_amount(value, name)
    if field.type is bool:
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"`{name}` must be True or False, not {value!r:.40}")
        return bool(value)
    parse = {"lifetime": parse_lifetime, "edge_weights": parse_edge_weights}.get(name)
    return parse(str(value), f"`{name}`") if parse else str(value)


def _inputs(parameters: Parameters, given: Mapping[str, object]) -> Inputs:
    directed = parameters.shape.directed
    if "bipartite" in given and directed:
        raise InputError("`bipartite` cannot be combined with `directed` or `in_weights`. Drop one")
    by_vertex = ("weights", "in_weights", "communities", "inner_degrees")
    refuse_other_orders({name: given[name] for name in by_vertex if name in given})
    sides = tuple(_weights(given[name], name) for name in TWO_SIDES if name in given)
    threads = as_count(given.get("threads", usable_cpus()), "threads", 1, 4096)
    inputs = Inputs(sides * 2 if directed and len(sides) == 1 else sides, threads=threads)
    if held := parameters.memory_for_each_vertex():
        vertices = sum(side.vertices for side in inputs.sides)
        advice = f"Drop `{held[0]}`, which needs memory for each vertex, or use a larger machine"
        require_memory(held[1] * vertices, f"`{held[0]}` with {vertices:,} weights", advice)
    if "communities" in given:
        inputs = _with_communities(inputs, given["communities"])
    if "affinity" in given:
        inputs = inputs._replace(affinity=_affinity(given["affinity"], inputs))
    if "inner_degrees" in given or parameters.needs_inner_degrees:
        inputs = inputs._replace(inner_shares=_inner_shares(parameters, inputs, given))
    return inputs._replace(sizes=_sizes(given["sizes"])) if "sizes" in given else inputs


def _weights(given: object, name: str) -> Weights:
    if isinstance(given, Distribution):
        weights = weights_of(given)
    elif isinstance(given, str | os.PathLike):
        kind, _, rest = str(given).partition(":")
        if kind not in KINDS:
            raise InputError(
                f"`{name}` must be numbers or a distribution, not {given!r:.40}. Read a file "
                "first, as with numpy.loadtxt; `edgerain weights` turns any input into such a file"
            )
        weights = parse_weights(kind, rest)
    else:
        weights = Weights.of(as_numbers(given, name))
    refuse_huge_sum(weights, f"`{name}`")
    return weights


def _with_communities(inputs: Inputs, given: object) -> Inputs:
    vertices = inputs.sides[0].vertices
    if is_number(given):
        return inputs._replace(communities=as_count(given, "communities", 1, vertices))
    if isinstance(given, str | Distribution):
        spec = given if isinstance(given, str) else spec_of(given)
        sizes = community_sizes(spec, vertices, "`communities`")
        return inputs._replace(community_sizes=sizes, communities=len(sizes))
    labels, names = as_labels(given, "communities")
    if len(labels) != vertices:
        raise InputError(
            f"`communities` has {quantity(len(labels), 'label')} for {quantity(vertices, 'vertex')}. "
            'Give one for each, or give sizes as "list:50x20,10x100"'
        )
    return inputs._replace(labels=labels, communities=len(names), community_names=names)


def _affinity(given: object, inputs: Inputs) -> Floats:
    """A data frame goes by its labels, if they are the communities'."""
    matrix, count = as_numbers(given, "affinity", 2), inputs.communities
    if matrix.shape != (count, count):
        raise InputError(
            f"`affinity` has the shape {matrix.shape} for {quantity(count, 'community')}"
        )
    names = list(inputs.community_names or map(str, range(count)))
    rows, columns = (
        [labels.index(name) for name in names] if labels and set(labels) == set(names) else None
        for labels in (labels_along(given, "index"), labels_along(given, "columns"))
    )
    if order := rows or columns:
        matrix = matrix[np.ix_(order, columns or order)]
    try:
        return symmetric(matrix)
    except InputError as error:
        raise InputError(f"`affinity` is {error}") from error


def _inner_shares(parameters: Parameters, inputs: Inputs, given: Mapping[str, object]) -> Floats:
    if not parameters.needs_inner_degrees or inputs.labels is None or "inner_degrees" not in given:
        raise InputError(
            "`communities` with `fit` takes either `mixing`, or labels and `inner_degrees`: how "
            "much of each vertex's degree lies inside its community"
        )
    inner, degrees = as_numbers(given["inner_degrees"], "inner_degrees"), inputs.sides[0].expanded()
    if len(inner) != len(degrees) or (inner > degrees).any():
        raise InputError("`inner_degrees` needs a number for each vertex, at most its weight")
    shares: Floats = inner / np.where(degrees > 0, degrees, 1.0)
    return shares


def _sizes(given: object) -> tuple[Floats, Floats]:
    if isinstance(given, str) and not given[:1].isalpha():
        listed, shares = parse_sizes(given, "`sizes`")
        return np.array(listed, float), np.array(shares)
    if isinstance(given, Mapping):
        return as_numbers(list(given), "sizes"), as_numbers(given.values(), "the shares of sizes")
    sizes = _weights([given] if is_number(given) else given, "sizes")
    return sizes.values, sizes.lengths().astype(np.float64)
