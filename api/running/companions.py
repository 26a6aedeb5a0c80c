"""The files that a format puts beside a graph, and that are published with it."""

import contextlib
from collections.abc import Iterator

from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.graphs.registry import companions_of
from edgerain.formats.storage.manifest import Manifest
from edgerain.formats.storage.output import Output


@contextlib.contextmanager
def written_companions(sink: Sink, manifest: Manifest) -> Iterator[list[Output]]:
    """Write the files that go beside a graph, such as Graphalytics' NAME.v, and yield them.

    `sink` has just written the graph. The files have no names until the caller publishes them.
    """
    with contextlib.ExitStack() as stack:
        paths = companions_of(sink.output.path, sink.writer.write_options.format)
        outputs = [stack.enter_context(Output(path)) for path in paths]
        for output in outputs:
            for data in sink.writer.companion(output.path, manifest, sink.index):
                output.write(data)
        yield outputs
