"""Who may do what: users, tokens and devices."""
