"""A month's steps, from opening it for wishes to approving its roster, and its own settings."""
