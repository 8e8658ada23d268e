"""Strength of the barrier and of what it stands on."""
