"""The program's version, and the version of the files that it writes."""

VERSION = "1.1.0"
FORMAT = 2
