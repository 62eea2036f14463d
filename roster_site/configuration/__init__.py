"""What `settings` reads and how it is checked: variables, the settings file, the data folder."""
