"""Judges a trial by the rules of any standard."""
