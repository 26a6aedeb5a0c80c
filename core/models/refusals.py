"""The form in which a model says why it does not take an option, and the reasons that all share.

Each model lists its own reasons as `refusals`, in its `parameters.py`.
"""

from typing import NamedTuple

# Options that a model usually takes or refuses together.
COMMUNITY_OPTIONS = ("communities", "mixing", "affinity", "inner_degrees")
GEOMETRY_OPTIONS = ("dimension", "decay")
TWO_SIDED_OPTIONS = ("directed", "in_weights", "bipartite")


class Refusal(NamedTuple):
    """The explanation of why a model does not take an option. Options are named in backticks."""

    reason: str  # a clause that can follow "because"
    alternative: str = ""  # what else the user can do, as a clause that can follow "Drop it, or"
    # If the alternative is another command, these are its name and the switches that it needs. The
    # alternative is then offered only if that command would accept the user's other options.
    command: str = ""
    switches: tuple[str, ...] = ()


def refuse(
    *names: str,
    because: str,
    alternative: str = "",
    command: str = "",
    switches: tuple[str, ...] = (),
) -> dict[str, Refusal]:
    """Return a table that maps each of the named options to the same `Refusal`."""
    return dict.fromkeys(names, Refusal(because, alternative, command, switches))


# These apply to any model that lacks the option and gives no reason of its own.
GENERAL_REFUSALS = {
    **refuse("n", because="the weights give the number of vertices"),
    **refuse(
        "p",
        because="the weights give each pair its own probability",
        alternative="use gnp",
        command="gnp",
    ),
    **refuse(
        "m",
        because="that is the number of edges of gnm, whose vertices have no weights",
        alternative="give `edges` in its place",
    ),
    **refuse(
        "duration",
        "lifetime",
        "ticks",
        because="that option describes contacts in time, which this model does not draw",
        alternative="use events",
        command="events",
    ),
    **refuse(
        "sizes",
        because="each of its edges has two ends",
        alternative="use hypergraph",
        command="hypergraph",
    ),
    **refuse("fine_scale", because="that setting only replays the manifests of geometric graphs"),
}
UNKNOWN_OPTION = Refusal("no model has an option of that name")
