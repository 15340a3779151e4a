"""This package turns an evaluation into a `Report`, and a `Report` into each file format."""
