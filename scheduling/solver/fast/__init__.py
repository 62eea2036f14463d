"""The fast path: branch and price, with one column for each schedule that a person could serve.

docs/performance.md explains the method.
"""
