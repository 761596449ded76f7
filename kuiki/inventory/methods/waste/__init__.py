"""Incineration, landfill, wastewater and composting."""
