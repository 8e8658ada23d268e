"""A barrier on a bridge deck."""
