"""Other programs' files: tables, LandXML and DXF."""
