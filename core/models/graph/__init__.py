"""Graphs whose rates are x y / L: Norros-Reittu, Chung-Lu, the generalised one and G(n, p)."""
