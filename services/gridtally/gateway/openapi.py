"""The OpenAPI document: FastAPI's own, with the commands and the problem details added."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic.json_schema import models_json_schema

from gridtally.gateway.problems import MEDIA_TYPE, ProblemDetails
from gridtally.gateway.submitting import COMMAND_TYPES, ID_CHARACTERS

_REFERENCE = "#/components/schemas/"


def describe(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(
        title=app.title, version=app.version, description=app.description, routes=app.routes
    )
    schemas = document["components"]["schemas"]
    for name in ("HTTPValidationError", "ValidationError"):
        schemas.pop(name, None)
    _add_commands(schemas)
    _loosen_clock_times(schemas)
    problem = {
        "description": "A problem",
        "content": {MEDIA_TYPE: {"schema": {"$ref": f"{_REFERENCE}ProblemDetails"}}},
    }
    for path in document["paths"].values():
        for operation in path.values():
            operation["responses"].pop("422", None)
            operation["responses"] |= {"4XX": problem, "503": problem}
    return document


def _loosen_clock_times(node: Any) -> None:
    """The format `time` demands an offset, and a rulebook's times are those of the local clock."""
    if isinstance(node, dict) and node.get("format") == "time":
        del node["format"]
    for inner in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        _loosen_clock_times(inner)


def _add_commands(schemas: dict[str, Any]) -> None:
    """What is sent gets a suffix, since it can differ from what is read under the same name."""
    models = [(kind, "validation") for kind in COMMAND_TYPES.values()]
    _, sent = models_json_schema(models, ref_template=_REFERENCE + "{model}Input")  # type: ignore[arg-type]
    schemas |= {f"{name}Input": schema for name, schema in sent["$defs"].items()}
    for name, kind in COMMAND_TYPES.items():
        schema = schemas[f"{name}Input"]
        schema["required"] = ["type", *(field for field in schema["required"] if field != "id")]
        schema["properties"]["id"]["maxLength"] = ID_CHARACTERS
        schema["description"] = f"{schema.get('description', '')}\n\nSent by: {kind.sender}.".strip()
        del schema["properties"]["sequence"]
    mapping = {name: f"{_REFERENCE}{name}Input" for name in COMMAND_TYPES}
    schemas["Command"] = {
        "oneOf": [{"$ref": reference} for reference in mapping.values()],
        "discriminator": {"propertyName": "type", "mapping": mapping},
    }
    details = ProblemDetails.model_json_schema(ref_template=_REFERENCE + "{model}", mode="serialization")
    schemas |= details.pop("$defs") | {"ProblemDetails": details}
