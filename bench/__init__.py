"""Benchmarks. Each module in here with a `measure()` adds its figures to `scripts/bench`."""
