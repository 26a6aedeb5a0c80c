"""Reading a real graph or hypergraph: its degrees and, on request, its edges and their weights."""
