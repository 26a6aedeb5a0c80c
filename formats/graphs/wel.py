"""The weighted edge list of the GAP benchmark suite."""

from edgerain.core.values.mentions import option
from edgerain.core.values.shape import GRAPH, Shape
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.edgelist.reader import read_lines
from edgerain.formats.graphs.edgelist.writer import EdgeListWriter
from edgerain.formats.graphs.gap import weighted_warnings


class WelWriter(EdgeListWriter):
    holds_names = False
    holds_times = False
    holds_hyperedges = False
    holds_weights = ("integer",)

    def warnings(self, edges: float, groups: float) -> list[str]:
        return weighted_warnings(self.shape, self.narrow_ids, "stops reading")

    @classmethod
    def _unfit_shape(cls, shape: Shape, name: str) -> str | None:
        if shape.kind == GRAPH and not shape.edge_weights:
            example = option("edge_weights", "integer:1,255")
            return f"{name} needs weights. Give {example}, or write .el"
        return super()._unfit_shape(shape, name)


FORMAT = Format(read_lines, WelWriter)
