"""People's records, qualifications, seniority and days away."""
