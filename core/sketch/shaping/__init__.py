"""Changing outlines and sizes. The kinds of support are built from these; `editing` is built on the kinds."""
