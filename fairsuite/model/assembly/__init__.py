"""The one way to an instance. A file or a caller's object gives a raw graph and columns, and `assemble`
joins, groups, prices and pins them.

Three laws hold for every source:

1. A guess never removes or splits what is valid as it stands. It may warn or refuse.
2. Each part of the input is used, or is named as unused in the notes.
3. An unlikely result is doubted, whatever led to it.
"""
