"""What the Snakefile needs beside its rules. docs/development/workflow.md explains it."""
