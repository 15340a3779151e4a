"""Save products and modules as revisions, and compare, review, issue and back them up."""
