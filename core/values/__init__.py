"""The values that every layer passes around: arrays, batches, a graph's shape and errors."""
