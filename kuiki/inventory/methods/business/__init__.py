"""Energy-origin CO2 of industry, commerce and energy conversion."""
