"""Text, tables and figures on the pages of a PDF."""
