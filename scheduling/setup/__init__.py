"""What the admin sets up once: posts, rules, the calendar, and the first-run checklist."""
