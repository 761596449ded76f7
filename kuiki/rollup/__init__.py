"""Submissions, and the sums of municipalities for a prefecture, a group or the country."""
