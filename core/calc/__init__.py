"""Formulas that print themselves, and the one result type."""
