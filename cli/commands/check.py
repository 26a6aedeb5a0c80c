"""Examples, which `--help` shows:

edgerain check graph.parquet --plot degrees.png
edgerain check theirs.txt --weights weights.txt --model chung-lu
"""

import os

from edgerain.cli.commands import options as o
from edgerain.cli.commands.parsing import Given, parse_settings
from edgerain.cli.jobs.request import MAX_FIRST_ID
from edgerain.cli.running.startup import start_engine
from edgerain.cli.terminal.report import Reporter


def check(
    graph: o.Graph,
    weights: o.JudgedWeights = None,
    model: o.Model = None,
    multi: o.Multi = False,
    fit: o.Fit = False,
    exact: o.Exact = False,
    edge_weights: o.EdgeWeights = None,
    times: o.Timed = False,
    until: o.Until = None,
    directed: o.Directed = False,
    in_weights: o.InWeights = None,
    bipartite: o.Bipartite = None,
    mean_degree: o.MeanDegree = None,
    edges: o.Edges = None,
    copies: o.Copies = None,
    column: o.Column = None,
    delimiter: o.Delimiter = None,
    decimal: o.Decimal = None,
    header: o.Header = None,
    encoding: o.TextEncoding = None,
    input_format: o.InputFormat = None,
    two_mode: o.TwoMode = False,
    sheet: o.Sheet = None,
    second_column: o.SecondColumn = None,
    format: o.JudgedFormat = None,
    first_id: o.FirstId = None,
    both_directions: o.BothDirections = False,
    plot: o.Plot = None,
    strict: o.Strict = False,
    json: o.Verdict = False,
    quiet: o.Quiet = False,
) -> int:
    """Is this file valid, and does it fit its law? Exits with 1 if not."""
    given = Given(locals(), weights=None)
    settings, first = parse_settings(given), given.count("first_id", 0, MAX_FIRST_ID)
    start_engine(reporter := Reporter(quiet))
    from edgerain.cli.running.check import Inquiry, run_check

    path = os.path.expanduser(graph)
    asked = Inquiry(
        path, weights or [], settings, format, first, both_directions, plot, json, strict
    )
    return run_check(asked, reporter)
