"""Builds a pydantic model of values that are known to fit, where validating them would cost too much."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

from pydantic import BaseModel

Fields = ParamSpec("Fields")
Model = TypeVar("Model", bound=BaseModel)

_set_values, _set_given, _set_extra, _set_private = (
    vars(BaseModel)[slot].__set__
    for slot in ("__dict__", "__pydantic_fields_set__", "__pydantic_extra__", "__pydantic_private__")
)


def assembled(kind: type[Model], values: dict[str, Any], given: set[str]) -> Model:
    """What `model_construct` does, in a fraction of its time. `values` holds every field, in order."""
    model = object.__new__(kind)
    _set_values(model, values)
    _set_given(model, given)
    _set_extra(model, None)
    _set_private(model, None)
    return model


def unchecked(kind: Callable[Fields, Model]) -> Callable[Fields, Model]:
    """A constructor that validates and converts nothing, for the busiest events. mypy checks its calls."""
    model_type = cast(type[Model], kind)
    defaults = {name: field.default for name, field in model_type.model_fields.items()}
    names = set(defaults)
    return lambda *_, **values: assembled(model_type, defaults | values, names)
