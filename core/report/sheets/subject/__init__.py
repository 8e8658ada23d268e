"""What the sheets are about: a section or a wall, its stations, and its checks."""
