"""People's records, their qualifications and their seniority."""
