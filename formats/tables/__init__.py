"""Tables with a row for each vertex or community: weights, labels and affinities."""
