"""Targets for renewable energy (manual 3-1). They stand beside the emissions target and never lower its figures."""
