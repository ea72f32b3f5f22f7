"""A verdict on each statement that the paper makes in words, and on each theorem."""
