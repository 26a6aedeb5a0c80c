"""Files: readers of weights and graphs, writers, the manifest and atomic output."""
