"""The page on which a published month gets other settings, and its days to come a new roster."""
