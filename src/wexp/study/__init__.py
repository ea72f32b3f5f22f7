"""The replication study: simulation, data analysis and verdicts."""
