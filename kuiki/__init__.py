"""Kuiki: the numbers of a Japanese municipality's climate action plan."""

__version__ = "0.1.0"
