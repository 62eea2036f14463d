"""The compact model, with one binary for each (person, day, post), on HiGHS and CP-SAT."""
