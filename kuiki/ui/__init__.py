"""What every page and command shares: templates, tags, charts, downloads and translations."""
