"""Energy-origin CO2 of households."""
