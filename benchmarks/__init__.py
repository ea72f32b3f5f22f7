"""Speed and accuracy beside peer libraries. docs/development/performance.md has the figures."""
