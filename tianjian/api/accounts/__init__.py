"""Who may do what: users, tokens and devices."""

from tianjian.api.accounts.codes import first_admin_link

__all__ = ["first_admin_link"]
