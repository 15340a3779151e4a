"""The pages of the editors, and their answers to each edit."""
