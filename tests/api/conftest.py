from tests.api.reports.office import office, running_office

__all__ = ["office", "running_office"]
