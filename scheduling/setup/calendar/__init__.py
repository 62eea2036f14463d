"""Red days, the holidays that Escala suggests, and demand on chosen dates."""
