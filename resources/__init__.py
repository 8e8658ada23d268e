"""Tables, examples, published cases and the manual."""
