"""Looking at a roster: the calendar, a day, Today, the grid and the statistics."""
