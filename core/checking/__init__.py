"""The tests with which `check` judges a graph: those of its form, and parts for those of its law.

Nothing here imports a model. Each model builds its own `LawTests` from these parts.
"""
