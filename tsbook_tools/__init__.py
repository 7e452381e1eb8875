"""The `tsbook` command: `site/` builds and serves the book, and `classroom/` sets and marks work."""
