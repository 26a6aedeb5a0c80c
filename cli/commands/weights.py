"""Examples, which `--help` shows:

edgerain weights lognormal:n=10,mean=4,sigma=1
edgerain weights degrees:network.txt --fit -o fitted.txt
"""

from edgerain.cli.commands import options as o
from edgerain.cli.commands.parsing import Given, output_path, parse_settings
from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.request import Request
from edgerain.cli.running.startup import start_engine
from edgerain.cli.terminal.report import Reporter


def weights(
    weights: o.Weights,
    seed: o.Seed = None,
    multi: o.Multi = False,
    model: o.Model = None,
    fit: o.Fit = False,
    directed: o.Directed = False,
    in_weights: o.InWeights = None,
    bipartite: o.Bipartite = None,
    mean_degree: o.MeanDegree = None,
    edges: o.Edges = None,
    copies: o.Copies = None,
    shuffle: o.Shuffle = False,
    column: o.Column = None,
    delimiter: o.Delimiter = None,
    decimal: o.Decimal = None,
    header: o.Header = None,
    encoding: o.TextEncoding = None,
    input_format: o.InputFormat = None,
    two_mode: o.TwoMode = False,
    sheet: o.Sheet = None,
    second_column: o.SecondColumn = None,
    output: o.Output = "-",
    quiet: o.Quiet = False,
) -> None:
    """Print the weights that generate would use, one vertex a line, unrounded."""
    job = Job.of(parse_settings(Given(locals())), Request(output_path(output), manifest=False))
    start_engine(reporter := Reporter(quiet))
    from edgerain.cli.running.tables import write_weights

    write_weights(job, reporter)
