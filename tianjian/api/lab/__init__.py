"""The lab's profile, settings and instrument register."""
