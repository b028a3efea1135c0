"""Graph formats, one a file. Each gives a RawGraph."""
