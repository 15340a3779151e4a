"""Saving as revisions, and all that rests on them: compare, review, issue and backup."""
