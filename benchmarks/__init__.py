"""Measures the speed targets in one run: `./run bench`."""
