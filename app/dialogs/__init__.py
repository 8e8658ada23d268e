"""Dialogs for imports, searches, revisions and help."""
