"""The checks. Each module turns a part of the model into results."""
