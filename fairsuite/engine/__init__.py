"""The fast solver behind `auto`, one technique a file."""
