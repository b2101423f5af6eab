"""Ops, their merge and their log. Knows no standard."""
