"""What runs in the background: each kind of job, storing its result, and housekeeping."""
