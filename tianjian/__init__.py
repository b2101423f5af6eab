"""Tianjian: offline field records, verdicts and reports for farm-machinery test labs."""
