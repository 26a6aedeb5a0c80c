"""Random streams, arithmetic that rounds alike on every machine, alias tables and compilation."""
