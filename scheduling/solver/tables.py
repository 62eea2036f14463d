from scheduling.solver.encoding import Encoding as Tables

__all__ = ["Tables"]
