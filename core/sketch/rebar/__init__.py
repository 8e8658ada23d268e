"""The bars of each part, as they are bent and placed. `sketch/cage.py` puts them together."""
