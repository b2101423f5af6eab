"""What a restore leaves behind. Times are ISO 8601 text in UTC; people are login names."""

from sqlmodel import Field, SQLModel


class CarriedRow(SQLModel, table=True):
    """A report that was issued after the backup was made. Its trial's audit trail does not know it."""

    __tablename__ = "carried_reports"

    number: str = Field(primary_key=True)
    carried_at: str
    #: What its approval froze, as `approvals` held it.
    frozen: bytes | None


class LastNumberRow(SQLModel, table=True):
    """A lead's statement of the last report number used. A row with only its time asks for one."""

    __tablename__ = "last_numbers"

    at: str = Field(primary_key=True)
    year: int | None
    serial: int | None
    stated_by: str | None


CARRIED, LAST_NUMBERS = (SQLModel.metadata.tables[name] for name in ("carried_reports", "last_numbers"))
