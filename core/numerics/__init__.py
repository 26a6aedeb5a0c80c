"""Random streams, arithmetic that rounds alike everywhere, alias tables, and compilation."""
