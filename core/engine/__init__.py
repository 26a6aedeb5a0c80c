"""The engine that draws edges.

Think of the adjacency matrix, with a row for each first end and a column for each second end. The
ids are cut into ranges called blocks (`blocks.py`), so the matrix falls into tiles, one for each
two blocks. Each tile is drawn from random streams of its own (`tiles.py`). The tiles of one block's
rows form a stripe (`stripes.py`), which is sorted into the next piece of the edge list
(`projection.py`). Threads work on several stripes at once (`pipeline.py`).
"""
