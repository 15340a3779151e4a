"""One small reader for each kind of file. Each gives grids, and understands no table."""
