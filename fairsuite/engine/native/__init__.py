"""Hot loops, compiled by Numba once and loaded as machine code ever after.

Importing Numba and waking its own cache takes longer than most solves. So Numba runs only in a process of its
own (`compiler`), and a solve loads the cached object code (`cache`, `functions`).

The price is a narrow dialect. A `@compiled` function takes ints, floats, the flat arrays of `arrays` and
named tuples of those, all annotated, and returns an int. It calls only `@inlined` functions, and neither
allocates nor raises. Its integers stay within 64 bits, so it gives the same result when Python interprets it.
"""
