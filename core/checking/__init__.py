"""The tests with which `check` judges a graph: that it is well formed, and follows its law.

A law is a model's probability distribution of graphs. Nothing here imports a model. Each model
builds its own `LawTests` from the pieces here.
"""
