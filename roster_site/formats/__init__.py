"""Where Django's own formats for a language do not suit a unit."""
