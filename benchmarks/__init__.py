"""Speed and accuracy beside peer libraries. docs/performance.md gives the current figures."""
