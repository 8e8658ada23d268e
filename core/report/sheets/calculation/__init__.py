"""The calculations on the sheets: worked checks, tabled ones, and their figures."""
