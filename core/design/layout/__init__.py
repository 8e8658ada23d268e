"""Laying a wall out: its joints, leveling pad and zones."""
