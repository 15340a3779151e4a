"""Serves the editors' pages and answers each edit."""
