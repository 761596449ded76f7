"""Other ways to look at one inventory, as tables whose every number is a quantity. No Django here."""
