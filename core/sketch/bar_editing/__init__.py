"""Edits of one bar, whether it was placed by hand or comes from a pattern."""
