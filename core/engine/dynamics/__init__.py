"""How the barrier and its slab move in an impact."""
