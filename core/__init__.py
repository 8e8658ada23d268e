"""Copestone without its window."""
