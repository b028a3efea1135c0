"""Theorems 6 to 8: any rule from exact budgets."""
