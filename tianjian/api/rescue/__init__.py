"""Device files: the second way home for readings."""
