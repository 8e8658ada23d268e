"""The barrier's own checks."""
