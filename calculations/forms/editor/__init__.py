"""The product and module editors: from what is typed to a case, and back."""
