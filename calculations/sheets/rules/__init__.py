"""Holds the rules that settle how a table is read, and the runner that applies them."""
