"""What a file states in sentences and notes, outside the rows of its tables."""
