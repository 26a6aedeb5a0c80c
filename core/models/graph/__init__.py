"""Graphs with the rates x y / L: Norros-Reittu, Chung-Lu, the generalised one, G(n, p), G(n, m)."""
