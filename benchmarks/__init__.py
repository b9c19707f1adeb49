"""Commands that measure. They are not tests: docs/benchmarks.md says how to run them."""
