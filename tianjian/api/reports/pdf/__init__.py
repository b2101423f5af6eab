"""From headings, tables and figures to A4 pages. Knows nothing of trials."""
