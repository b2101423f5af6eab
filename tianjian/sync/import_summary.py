"""What importing a device file did, as the server answers it and the command line prints it."""

from pydantic import BaseModel, ConfigDict, Field

from tianjian.text import Text

REJECTIONS_SHOWN = 100


class ImportedTrial(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    id: str = Field(examples=["3f2c1a90-7d55-4c1e-9b1f-0a6e5d4c3b2a"])
    standard: str
    title: str = Field(default="", description="The product and model, where the trial has them.")
    added: int = Field(default=0, description="Ops that the server did not have.", examples=[212])
    repeated: int = Field(default=0, description="Ops that it had already.", examples=[40])
    photos: int = Field(default=0, description="Photos that it did not have.", examples=[3])
    conflicts: int = Field(default=0, description="Cells of the trial that are in conflict now.")
    held: bool = Field(
        default=False, description="The trial is closed, so what was added is held for the lead."
    )


class ImportRejection(BaseModel):
    trial: str
    what: str = Field(description="An op's path or a photo's digest; empty for the whole trial.")
    code: str = Field(examples=["id_taken"])
    text: Text


class ImportSummary(BaseModel):
    imported_by: str = Field(examples=["lead1"])
    trials: list[ImportedTrial]
    strangers: list[str] = Field(description="Authors of added ops who have no account here.")
    rejected: int = Field(description="How many trials, ops and photos were left out.")
    rejections: list[ImportRejection] = Field(description=f"The first {REJECTIONS_SHOWN} of those.")
