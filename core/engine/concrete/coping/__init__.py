"""The strength of a coping and its slab."""
