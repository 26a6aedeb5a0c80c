"""`degrees:`: the degrees of an existing graph or hypergraph."""
