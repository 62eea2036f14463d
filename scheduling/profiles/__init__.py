"""The page of a person, their record, and the changes to it that have a date."""
