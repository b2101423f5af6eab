"""The server's database: opening, migrating and backing it up."""
