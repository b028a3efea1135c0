"""A bound from a semidefinite relaxation, which sees what no row on a few vertices does.

A solution gives each vertex v the numbers k(v), 1 if it is kept and else 0, and s(v), the side ±1 on which it
is kept, or 0. The relaxation has columns for the products k(u)·k(v) and s(u)·s(v), and linear rows on them
(`products`). It asks that each kind of product form a positive semidefinite matrix, by making it the inner
products of vectors (`gram`). Floating point finds multipliers for the rows (`program`). The bound that they
give is then proved in integers (`proof`).
"""
