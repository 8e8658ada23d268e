"""The quick checks of a wall, run on arrays for many heights and layers at once, to find those that govern."""
