"""The unit's rosters: starting one, its members and keepers, and splitting it."""
