"""A job as the manifest has it, its files read into arrays, and the model that they give."""
