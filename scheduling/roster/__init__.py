"""A month's roster as every feature sees it: its duties, crew, demand, gaps and legality."""
