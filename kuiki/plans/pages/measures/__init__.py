"""The Measures pages: their joint effect, the catalogue, and one measure at a time."""
