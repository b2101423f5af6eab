"""What each standard asks for and how it judges. Pure: no database, HTTP or clock."""
