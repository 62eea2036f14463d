"""The fast path: prices on demand, under which everyone picks a month alone.

docs/performance.md explains the method.
"""
