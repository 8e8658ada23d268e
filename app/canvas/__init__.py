"""The drawing surface and its mouse tools."""
