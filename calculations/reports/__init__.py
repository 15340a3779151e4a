"""From an evaluation to a `Report`, and from a `Report` to each file format."""
