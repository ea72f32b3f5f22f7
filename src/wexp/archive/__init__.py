"""The replication as one file: writing it, checking it, and running it again."""
