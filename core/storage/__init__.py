"""Project files and design files."""
