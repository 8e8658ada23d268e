"""Checks and quantities along a wall."""
