"""The Renewables wizard."""
