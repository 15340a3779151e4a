"""The product and module editors turn what is typed into a case, and a case back into text."""
