"""The factor pages for staff, and the panel in which editions are made."""
