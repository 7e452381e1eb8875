"""What the build does to a page: its cells, prose, figures, practice and downloadable copy."""
