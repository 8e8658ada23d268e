"""The section editor's selection, its typed entry, and the tools that use them."""
