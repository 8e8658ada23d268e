"""The calculation sheets."""
