"""A verdict on each number that the paper prints."""
