"""What every app uses and none owns: text, dates, form fields and the plumbing of pages."""
