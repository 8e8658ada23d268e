"""Tables in CSV, XLSX and the clipboard, in and out."""
