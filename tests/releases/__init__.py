"""What each release stored and answered, which every later release must keep."""
