"""Forest, cropland soil and urban greenery. Removals are negative emissions."""
