"""BAU, targets, measures, renewables, progress and reports."""
