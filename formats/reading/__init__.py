"""How guesses about a file are made, recorded and replayed.

Many files do not say what they are, so their format, delimiter, header and columns are guessed.
Every guess is made by named rules (`rules.py`) and goes through a `Reading` (`record.py`), which
keeps its result for the manifest. A replay takes the results from the manifest and runs no rule.
Manifests that have no such record are replayed by the rules of their time (`versions.py`).
"""
