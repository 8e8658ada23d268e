"""What every figure is made of, and how it falls on a page."""
