"""Drawing edges: ids cut into blocks, tiles of pairs drawn, and stripes sorted in threads."""
