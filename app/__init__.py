"""The window. It holds no engineering."""
