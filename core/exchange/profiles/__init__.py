"""A wall's profile, from a table or LandXML."""
