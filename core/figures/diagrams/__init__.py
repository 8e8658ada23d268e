"""The diagrams that go with the checks."""
