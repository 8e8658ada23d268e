"""A wall with level courses, as it is built: its facing, its notes and its plan."""
