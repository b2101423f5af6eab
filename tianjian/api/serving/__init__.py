"""The server process: its port, its log, what it prints and the chores it does as it runs."""
