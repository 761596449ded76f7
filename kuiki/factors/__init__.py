"""Editions of emission factors, GWP sets and national targets."""
