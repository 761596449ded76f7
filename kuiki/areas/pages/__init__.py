"""The pages about staff and the audit log."""
