"""Measurements that print Markdown. Run each as `python -m benchmarks.NAME`."""
