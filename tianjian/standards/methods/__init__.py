"""Tables and formulas that several standards share."""
