"""Why a month has no roster, what would give it one, and why a wish was not granted."""
