"""Read lifetimes from the files that people really have."""
