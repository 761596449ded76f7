"""Fugitive emissions: the manual's activities, and the national inventory's detailed methods."""
