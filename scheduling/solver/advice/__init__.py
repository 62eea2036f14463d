"""Why a month has no roster, and what would give it one."""
