"""What the admin sets up once: rosters, posts, rules, the calendar, and the first-run checklist."""
