"""Every rule on a person, written once: its limits, its words and its remedy.

The solvers, the checker, the shares and the advice read a `Rulebook`, and nothing else about what
a person can do. docs/adding-a-rule.md has the recipe.
"""

from scheduling.solver.problem import Rule
from scheduling.solver.rules.book import Rulebook
from scheduling.solver.rules.limits import Cell, Limit, cells_by_person

__all__ = ["Cell", "Limit", "Rule", "Rulebook", "cells_by_person"]
