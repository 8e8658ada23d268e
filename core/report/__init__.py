"""Calculation sheets, and the command line's table and JSON."""
