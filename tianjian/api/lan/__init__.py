"""HTTPS on an office network that has no IT department."""
