"""The docks around the drawing."""
