"""Communities in which a vertex has an inner and an outer weight: fitted ones, and copied ones.

The inner weight is for pairs inside the vertex's community, and the outer one for all other pairs.
The option `copies` repeats every vertex and every community. Throughout this package, a row is a
vertex of one copy of the graph.
"""
