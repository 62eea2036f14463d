"""Branch and price, with one column for each schedule that a person could serve."""
