"""Bringing files in through the browser: questions, mapping, preview, apply and undo."""
