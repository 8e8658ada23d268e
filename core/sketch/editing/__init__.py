"""Changing a section's sizes, outlines and parts."""
