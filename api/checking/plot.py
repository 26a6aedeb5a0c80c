"""The picture of a checked graph: its degrees, their tail, and the graph itself if it is small."""

import io
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from edgerain.core.checking.form import ObservedGraph
from edgerain.core.checking.law import by_side
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.wording import printable

BLUE, ORANGE, GREY = "#2166ac", "#e08214", "#777777"
_DRAWN_VERTICES, _DRAWN_HUBS, _DRAWN_POINTS = 500, 500, 4000


def draw_figure(
    path: str,
    title: str,
    read: ObservedGraph,
    model: Model[Parameters] | None,
    kept: list[Batch | Hyperedges] | None,
) -> bytes:
    """Return the picture as PNG or SVG, by the ending of `path`.

    `read` holds the graph's degrees, `model` gives the expected ones, and `kept` is the graph's
    edges if it is small. A panel is left out if what it needs is None.
    """
    observed, expected = np.concatenate(by_side(read)), None
    if model:
        expected = np.concatenate([side.expanded() for side in model.degree_runs()])
        expected = expected if len(expected) == len(observed) else None
    is_small = kept is not None and 0 < read.census.vertices <= _DRAWN_VERTICES
    panels = 1 + (expected is not None) + is_small
    figure = Figure(figsize=(4.6 * panels, 4.4), layout="constrained")
    figure.suptitle(printable(title), parse_math=False)
    axes = iter(figure.subplots(1, panels, squeeze=False)[0])
    if expected is not None:
        draw_against(next(axes), observed, expected)
    draw_tail(next(axes), observed, expected)
    if kept is not None and is_small:
        _draw_batches(next(axes), read.census.vertices, kept, model)
    picture = io.BytesIO()
    figure.savefig(picture, format=path[-3:].lower(), dpi=130)
    return picture.getvalue()


def draw_against(
    axes: Axes, observed: Ints, expected: Floats, label: str = "expected degree"
) -> None:
    """Plot observed against expected degrees, for the hubs and a sample of the other vertices.

    The mean of each group of similar expected degrees is marked too. `label` names the x axis.
    """
    observed, expected = observed[expected > 0], expected[expected > 0]
    axes.set(xlabel=label, ylabel="observed degree", title="Degrees")
    if not observed.any():
        return
    hubs = np.argpartition(-expected, min(_DRAWN_HUBS, len(expected) - 1))[:_DRAWN_HUBS]
    some = np.union1d(hubs, np.arange(0, len(expected), -(-len(expected) // _DRAWN_POINTS)))
    some = some[observed[some] > 0]
    axes.scatter(expected[some], observed[some], 9, BLUE, alpha=0.4, linewidths=0, label="a vertex")
    ranges = np.floor(2 * np.log2(expected / expected.min())).astype(int)
    counts, means, seen = (np.bincount(ranges, each) for each in (None, expected, observed))
    x, y = means[seen > 0] / counts[seen > 0], seen[seen > 0] / counts[seen > 0]
    ends = [x.min() / 1.5, max(expected.max(), observed.max()) * 1.5]
    axes.plot(ends, ends, color=GREY, linewidth=1, label="equal")
    axes.plot(x, y, "o", color=ORANGE, markersize=4, label="mean of a class")
    axes.set(xscale="log", yscale="log")
    axes.legend(frameon=False, loc="upper left")


def draw_tail(axes: Axes, observed: Ints, expected: Floats | None) -> None:
    """Plot the share of vertices with at least each degree, on logarithmic axes."""
    axes.set(xlabel="degree d", ylabel="share of vertices with degree ≥ d", title="Tail")
    curves = [(observed, "observed", BLUE), (expected, "the expected degrees", ORANGE)]
    for degrees, label, colour in curves if observed.any() else []:
        if degrees is not None and degrees.max() >= 1:
            ascending = np.sort(degrees)
            marks = np.unique(np.round(np.geomspace(1, np.floor(ascending[-1]), 400)))
            shares = 1 - np.searchsorted(ascending, marks) / len(ascending)
            axes.loglog(marks, shares, ".-", color=colour, markersize=3, linewidth=1, label=label)
            axes.legend(frameon=False, loc="lower left")


def draw_graph(
    axes: Axes,
    places: Floats,
    edges: Ints,
    colours: str | Sequence[str] = BLUE,
    size: float | Floats | None = None,
) -> None:
    """Draw a graph whose vertices lie at `places`. By default a dot's size shows its degree."""
    degrees = np.bincount(edges.ravel(), minlength=len(places))
    if size is None:
        size = (8 + 70 * degrees / max(degrees.max(), 1)) * min(1, 12 / len(places) ** 0.5)
    faint = min(0.8, 18 / max(len(edges), 1) ** 0.5)
    axes.add_collection(
        LineCollection(list(places[edges]), colors=GREY, linewidths=0.7, alpha=faint)
    )
    axes.scatter(
        places[:, 0], places[:, 1], size, colours, edgecolors="white", linewidths=0.4, zorder=2
    )
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def spring_layout(vertices: int, edges: Ints, rounds: int = 200) -> Floats:
    """Return a position in the plane for each vertex, by Fruchterman and Reingold's forces.

    A pull towards the middle keeps isolated vertices in view.
    """
    places: Floats = np.random.default_rng(0).normal(size=(vertices, 2)) * np.sqrt(vertices) / 2
    for heat in np.geomspace(np.sqrt(vertices) / 2, 0.01, rounds):
        apart = places[:, None] - places
        force = (apart / ((apart**2).sum(axis=2, keepdims=True) + 1e-3)).sum(axis=1) - 0.6 * places
        along = places[edges[:, 0]] - places[edges[:, 1]]
        pull = along * np.hypot(*along.T)[:, None] / 2
        np.add.at(force, edges[:, 0], -pull)
        np.add.at(force, edges[:, 1], pull)
        places += force * (heat / np.maximum(np.hypot(*force.T), heat))[:, None]
    # Forces crowd the middle and fling strays far out. Spread the distances evenly over a disc.
    places -= places.mean(axis=0)
    radii = np.hypot(*places.T) + 1e-9
    spread = np.sqrt((radii.argsort().argsort() + 0.5) / vertices)
    places *= ((0.6 * spread + 0.4 * radii / radii.max()) / radii)[:, None]
    return places


def _draw_batches(
    axes: Axes, vertices: int, kept: list[Batch | Hyperedges], model: Model[Parameters] | None
) -> None:
    """Plot the small graph whose edges are `kept`. A hyperedge is a dot joined to its members."""
    pairs, dots = [np.empty((0, 2), np.int64)], vertices
    for batch in kept:
        if isinstance(batch, Hyperedges):
            own = np.repeat(np.arange(dots, dots + len(batch)), np.diff(batch.starts))
            pairs.append(np.column_stack([batch.members, own]))
            dots += len(batch)
        else:
            pairs.append(np.column_stack([batch.src, batch.dst]))
    edges = np.concatenate(pairs)
    edges = np.unique(edges[((edges >= 0) & (edges < dots)).all(axis=1)], axis=0)
    axes.set_title("The graph")
    if dots > 2 * _DRAWN_VERTICES:
        axes.text(0.5, 0.5, "too many hyperedges to draw", ha="center")
        axes.set_axis_off()
        return
    columns = model.vertex_columns() if model else {}
    colours = [BLUE] * vertices + [ORANGE] * (dots - vertices)
    if model and "community" in columns:
        place, copy = model.split_ids(np.arange(vertices))
        labels = columns["community"][place] * model.copies + copy
        colours = [f"C{label % 10}" for label in labels]
    if "x1" in columns and "x2" not in columns:
        places = np.column_stack([columns[axis] for axis in ("x0", "x1")])
        edges = edges[(np.abs(np.diff(places[edges], axis=1)) < 0.5).all(axis=(1, 2))]
        axes.set_title("The graph, less edges round the torus")
    else:
        places = spring_layout(dots, edges)
    draw_graph(axes, places, edges, colours)
