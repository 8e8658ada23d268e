"""The geometry of a section: its shapes, bars, and the edits that keep parts together."""
