"""Working out a factor from a supplier's or a furnace's own figures, as functions over quantities. No Django here."""
