"""What a person sees: progress, summaries and verdicts; and the process's start and signals."""
