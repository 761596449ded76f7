"""Cultivation, livestock and the burning of crop residues."""
