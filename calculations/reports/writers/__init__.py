"""This package has one writer for each file format."""
