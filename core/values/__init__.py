"""What every layer passes around: arrays, batches, a graph's shape, errors."""
