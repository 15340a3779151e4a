"""This package parses what engineers type, both in a form and in a spreadsheet's cell."""
