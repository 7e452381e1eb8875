"""The reference and the pages of source code, and the links between them and the book."""
