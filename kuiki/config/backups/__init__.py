"""The whole state in one file that both databases, and every later release, can read."""
