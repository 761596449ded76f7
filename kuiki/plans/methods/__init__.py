"""The arithmetic of a plan, over quantities and without Django."""
