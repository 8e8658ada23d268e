"""Bars, callouts, the designer's own dimensions and the underlay, in the section editor."""
