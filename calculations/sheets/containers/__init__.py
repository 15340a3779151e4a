"""Each kind of file has one small reader here, which gives grids without interpreting them."""
