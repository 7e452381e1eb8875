"""Stage 3: named columns, and which of them say when, from rows with titles, footnotes and any layout."""
