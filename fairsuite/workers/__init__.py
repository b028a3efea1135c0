"""Worker processes, for code that may crash or ignore the clock. `calls.call` is the way in."""
