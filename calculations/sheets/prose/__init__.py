"""Exhibits that are written as sentences, lines of arithmetic, or lists of labels and values.

`flow` joins the lines, `amounts` finds the numbers, `arithmetic` their formulas, and `meanings`
their roles. `passages` parts them by transmitter, and `inputs` makes a table of one row for each.
"""
