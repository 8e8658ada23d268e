"""The designer's own dimensions, and the drawing that lies under a section."""
