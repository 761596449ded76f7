"""CH4 and N2O from burning fuel, worked out from what was entered for CO2."""
