#!/usr/bin/env python
"""Kuiki's commands and Django's own, from a checkout."""

from kuiki.config.cli import manage

if __name__ == "__main__":
    manage()
