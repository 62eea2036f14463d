"""Published rosters and the tally as files: PDF, text, spreadsheets and calendars."""
