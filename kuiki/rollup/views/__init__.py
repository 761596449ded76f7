"""The pages of roll-ups, submissions, groups and comparisons."""
