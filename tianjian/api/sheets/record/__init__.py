"""The record workbook: a standard's tables as sheets to fill in, print and import."""
