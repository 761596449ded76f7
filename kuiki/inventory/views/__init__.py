"""The pages of the inventory, a module for each."""
