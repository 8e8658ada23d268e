"""Strength of the barrier and of its support."""
