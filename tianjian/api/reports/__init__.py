"""The inspection report and the raw record, as PDF."""
