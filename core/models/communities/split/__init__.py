"""Communities in which a vertex has an inner and an outer weight: fitted ones, and copies."""
