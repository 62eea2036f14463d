"""The user's manual, served as Help. Its chapters are Markdown files in `text/`, by language."""
