"""The tally: what each person has served, against their fair share."""
