"""Reads exhibits that are written as sentences, lines of arithmetic, or labels and values.

`flow` joins the lines, `amounts` finds the numbers, and `arithmetic` their formulas. `meanings`
gives each number a role, with the help of `operands` and the `*_roles` modules. `passages` splits
them by transmitter, and `inputs` makes a table of one row for each.
"""
