"""Trial files and spreadsheets, in and out."""
