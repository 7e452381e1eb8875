"""From the files that students have to a series. Start at read.py; docs/reading-files.md has the stages."""
