"""Who cannot serve, and the repairs that follow."""
