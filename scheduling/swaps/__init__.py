"""Soldiers trading duties: asking, offering, answering and approving."""
