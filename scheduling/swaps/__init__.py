"""Soldiers trading duties: asking, answering and approving."""
