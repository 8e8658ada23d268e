"""The records of crash tests."""
