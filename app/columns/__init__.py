"""Changing the columns of a level wall by hand."""
