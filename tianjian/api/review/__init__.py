"""The lead's desk: inbox, conflicts, sign-off and the audit trail."""
