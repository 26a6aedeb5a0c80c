"""Temporary."""

from edgerain.core.values.mentions import flag, mark_options

__all__ = ["flag", "with_flags"]
with_flags = mark_options
