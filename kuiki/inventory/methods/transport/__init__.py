"""Energy-origin CO2 of road, rail, ships and aircraft."""
