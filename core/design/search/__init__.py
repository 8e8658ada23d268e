"""The search for the cheapest barrier and footing."""
