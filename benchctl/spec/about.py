"""Whose a report is, and what it is for."""

from pydantic import Field

from benchctl.spec.base import Spec


class About(Spec):
    title: str | None = Field(None, description="The report's heading.")
    operator: str | None = Field(None, description="Who measured.")
    laboratory: str | None = Field(None, description="Where.")
    customer: str | None = Field(None, description="For whom.")
    notes: str | None = Field(None, description="Anything else for the first page.")

    @property
    def given(self) -> dict[str, str]:
        return {key: text for key, text in self if text}
