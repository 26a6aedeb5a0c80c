"""Jobs: what is to be drawn and where it goes, checked before any file is read.

Nothing in this package imports Numba, so a mistyped option is refused at once.
"""
