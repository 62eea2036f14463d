"""Giving many people a qualification, a section or a roster at once."""
