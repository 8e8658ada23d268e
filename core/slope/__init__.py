"""Limit equilibrium: Spencer's method and trial wedges."""
