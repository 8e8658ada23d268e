"""The parts of the manual that follow from the declarations, and the search of it."""
