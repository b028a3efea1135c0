"""A problem of one's own: a hitting set whose sets a function finds when they are needed."""
