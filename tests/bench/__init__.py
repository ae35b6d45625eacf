"""Measures the bridge beside bare baselines. docs/performance.md describes the method."""
