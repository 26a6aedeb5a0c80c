"""What a person sees: progress, summaries, verdicts and pictures; and signals."""
