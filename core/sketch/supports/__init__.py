"""The kinds of support that a barrier can stand on, one to a module. `kind` says what each provides."""
