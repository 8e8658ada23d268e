"""Fixes, searches and studies, all through the ordinary engine."""
