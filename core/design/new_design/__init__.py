"""A new design from a few answers."""
