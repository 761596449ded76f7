"""Forms that derive a factor, and saving a factor as an area's own."""
