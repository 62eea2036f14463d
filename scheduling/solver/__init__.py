"""The roster solver: a problem in, a result out, with no Django. See docs/python.md."""
