"""Figures laid out on paper at a true scale, for the plan set, the calculation sheets and DXF."""
