"""From a problem to the roster in force: solving, repairing, and the one way to publish."""
