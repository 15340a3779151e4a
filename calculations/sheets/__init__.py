"""Reads a file's tables and sentences into configurations, and audits its printed results."""
