"""The changes that would make a check pass."""
