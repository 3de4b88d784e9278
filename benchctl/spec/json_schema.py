"""JSON Schemas for editors. They offer keys and catch misspelt ones; ``check`` judges values."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from benchctl.spec.base import Spec

_SHORTHAND = {"type": ["string", "number", "boolean", "array"]}


class _ForEditors(GenerateJsonSchema):
    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        """Defaults are held in SI units, which is not how they are written."""
        return self.generate_inner(schema["schema"])

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        full, model = super().model_schema(schema), schema["cls"]
        expands = next(base for base in model.__mro__ if "expand" in vars(base)) is not Spec
        forms = [full, {"type": "null"}]
        return {"anyOf": [*forms, _SHORTHAND] if expands else forms}

    def list_schema(self, schema: core_schema.ListSchema) -> JsonSchemaValue:
        """A list of one name may be written as that name."""
        found = super().list_schema(schema)
        of_text = found.get("items", {}).get("type") == "string"
        return {"anyOf": [found, found["items"]]} if of_text else found

    def tagged_union_schema(self, schema: core_schema.TaggedUnionSchema) -> JsonSchemaValue:
        """A step, or a calibration, may also be just its name."""
        choices = schema["choices"]
        names = {"enum": [str(tag).strip("\0") for tag in choices]}
        return {"anyOf": [*map(self.generate_inner, choices.values()), names]}


def json_schema(model: type[Spec]) -> dict[str, Any]:
    found = model.model_json_schema(schema_generator=_ForEditors)
    return {"$schema": _ForEditors.schema_dialect} | found
