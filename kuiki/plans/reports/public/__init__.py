"""The page for residents. It is drawn from a stored copy, and from nothing else."""
