"""Designs a whole wall: its pad, its joints, and each column's reinforcement."""
