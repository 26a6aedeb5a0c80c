"""What graph formats are made of: a reader's listing, a writer, and the sink that it fills."""
