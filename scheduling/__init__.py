"""Rosters, from the solver to the papers. Each feature has a package of its own."""
