"""Activity data, its loading, and the inventories computed from it."""
