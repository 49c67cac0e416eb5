"""JSON Schema of a message, in draft 7, which is the draft that AsyncAPI tools read."""

from collections.abc import Mapping
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode
from pydantic_core import core_schema

from gridtally.model.messages import Event, Message

Schema = dict[str, Any]

DRAFT = "http://json-schema.org/draft-07/schema#"
DECIMAL = r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?$"
CLOCK_TIME = r"^[0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?$"
_TIME_BOUNDS = {
    "ge": "formatMinimum",
    "gt": "formatExclusiveMinimum",
    "le": "formatMaximum",
    "lt": "formatExclusiveMaximum",
}


def published_schema(kind: type[Message]) -> Schema:
    """A command or tick as a sender may write it, and an event as it is written."""
    return _schema(kind, "serialization") if issubclass(kind, Event) else reading_schema(kind)


def reading_schema(kind: type[Message]) -> Schema:
    """What this release reads. An event's field with a default is always written, but may be absent here."""
    return _schema(kind, "validation")


def _schema(kind: type[Message], mode: JsonSchemaMode) -> Schema:
    schema = kind.model_json_schema(
        ref_template="#/definitions/{model}", schema_generator=_Generator, mode=mode
    )
    # The model has a default for its type, but the type is how a reader finds the model.
    schema["properties"]["type"].pop("default", None)
    schema["required"] = list(dict.fromkeys(["type", *schema.get("required", [])]))
    if "$defs" in schema:
        schema["definitions"] = schema.pop("$defs")
    heading: Schema = {key: schema[key] for key in ("title", "description") if key in schema}
    return {"$schema": DRAFT} | heading | schema


class _Generator(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def model_schema(self, schema: core_schema.ModelSchema) -> Schema:
        found = super().model_schema(schema)
        if self.mode == "serialization":
            # A later release may add fields, and must not fail a consumer that validates with this file.
            found.pop("additionalProperties", None)
        return found

    def tuple_schema(self, schema: core_schema.TupleSchema) -> Schema:
        found = super().tuple_schema(schema)
        if "prefixItems" in found:
            if "items" in found:
                found["additionalItems"] = found["items"]
            found["items"] = found.pop("prefixItems")
        return found

    def decimal_schema(self, schema: core_schema.DecimalSchema) -> Schema:
        found = super().decimal_schema(schema)
        for choice in found.get("anyOf", [found]):
            if choice["type"] == "string":
                choice["pattern"] = DECIMAL
            if (places := schema.get("decimal_places")) is not None:
                choice["x-decimal-places"] = places
        return found

    def time_schema(self, schema: core_schema.TimeSchema) -> Schema:
        # The format `time` demands an offset, which a local clock time must not have.
        return {"type": "string", "pattern": CLOCK_TIME}

    def date_schema(self, schema: core_schema.DateSchema) -> Schema:
        return super().date_schema(schema) | self._time_bounds(schema)

    def datetime_schema(self, schema: core_schema.DatetimeSchema) -> Schema:
        return super().datetime_schema(schema) | self._time_bounds(schema)

    def _time_bounds(self, schema: Mapping[str, Any]) -> Schema:
        return {keyword: schema[key].isoformat() for key, keyword in _TIME_BOUNDS.items() if key in schema}
