"""The plan set: its sheets, and their PDF."""
