"""The fairness audit and the lottery: what they find out, and their forms as text, files and pictures.

No package may be named `audit`, `lottery` or `solutions`: importing it would replace that function.
"""
