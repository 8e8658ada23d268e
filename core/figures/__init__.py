"""Drawings and plots, described once for the screen and the sheets."""
