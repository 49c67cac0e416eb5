"""Whether all that an older schema allowed is still read, and still means the same.

The check is structural and errs towards alarm: a keyword that it does not know may not change at all.
"""

import operator
from collections.abc import Iterator
from typing import Any

from tools.contracts.schemas import Schema

_LOWER = ("minimum", "exclusiveMinimum", "minLength", "minItems", "formatMinimum", "formatExclusiveMinimum")
_UPPER = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "formatMaximum", "formatExclusiveMaximum")
_IS_NARROWER = dict.fromkeys(_LOWER, operator.gt) | dict.fromkeys((*_UPPER, "x-decimal-places"), operator.lt)
_COMPARED_APART = {"type", "enum", "const", "properties", "required", "additionalProperties", "items"}
_NO_CONSTRAINT = {"$schema", "title", "description", "default", "definitions", "deprecated", "examples"}


def narrowings(old: Schema, new: Schema, name: str) -> list[str]:
    """Each way in which `new` refuses or misreads what `old` allowed, as `name.field: what`."""
    return _Comparison(old, new).compare(old, new, name)


class _Comparison:
    def __init__(self, old: Schema, new: Schema) -> None:
        self._old_parts, self._new_parts = old.get("definitions", {}), new.get("definitions", {})
        self._open: set[tuple[int, int]] = set()

    def compare(self, old: Schema, new: Schema, path: str) -> list[str]:
        """Each of the old alternatives must fit one of the new."""
        found = []
        for before in _alternatives(old, self._old_parts):
            alike = [each for each in _alternatives(new, self._new_parts) if _takes_type(each, before)]
            faults = [self._faults(before, after, path) for after in alike]
            faults.sort(key=len)
            found += faults[0] if faults else [f"{path}: no longer takes {before.get('type', 'anything')}"]
        return found

    def _faults(self, old: Schema, new: Schema, path: str) -> list[str]:
        pair = id(old), id(new)
        # A part that holds itself is being compared already.
        if pair in self._open:
            return []
        self._open.add(pair)
        faults = [*_limits(old, new, path), *self._fields(old, new, path), *self._items(old, new, path)]
        self._open.remove(pair)
        return faults

    def _fields(self, old: Schema, new: Schema, path: str) -> Iterator[str]:
        fields, required = new.get("properties", {}), new.get("required", [])
        yield from (
            f"{path}.{name}: is newly required" for name in required if name not in old.get("required", [])
        )
        for name, before in old.get("properties", {}).items():
            if name not in fields:
                yield f"{path}.{name}: was removed"
                continue
            yield from self.compare(before, fields[name], f"{path}.{name}")
            if "default" in before and name not in required:
                default = fields[name].get("default")
                if not _keeps(before["default"], default):
                    yield f"{path}.{name}: its default changed from {before['default']!r} to {default!r}"
        others, now = old.get("additionalProperties", True), new.get("additionalProperties", True)
        if others is not False and now is False:
            yield f"{path}: no longer takes other fields"
        elif others is not False and now is not True:
            yield from self.compare({} if others is True else others, now, f"{path}.*")

    def _items(self, old: Schema, new: Schema, path: str) -> Iterator[str]:
        if "items" not in new:
            return
        before, after = old.get("items", {}), new["items"]
        # A tuple has a schema for each place. A change of length shows in minItems and maxItems.
        places = max(len(each) if isinstance(each, list) else 1 for each in (before, after))
        spread = [each if isinstance(each, list) else [each] * places for each in (before, after)]
        for old_item, new_item in zip(*spread, strict=False):
            yield from self.compare(old_item, new_item, f"{path}[]")


def _alternatives(schema: Schema, parts: dict[str, Schema]) -> list[Schema]:
    if "$ref" in schema:
        return _alternatives(parts[schema["$ref"].rpartition("/")[2]], parts)
    if choices := schema.get("anyOf") or schema.get("oneOf"):
        shared = {key: schema[key] for key in schema.keys() & {*_IS_NARROWER, "pattern"}}
        found = [each for choice in choices for each in _alternatives(choice, parts)]
        return [each | shared for each in found] if shared else found
    return [schema]


def _takes_type(new: Schema, old: Schema) -> bool:
    return new.get("type") in (None, old.get("type")) or (old.get("type"), new["type"]) == (
        "integer",
        "number",
    )


def _limits(old: Schema, new: Schema, path: str) -> Iterator[str]:
    before, after = _values(old), _values(new)
    if after is not None and before is None:
        yield f"{path}: now takes only {after}"
    elif after is not None and before is not None:
        yield from (f"{path}: no longer takes {value!r}" for value in before if value not in after)
    for keyword in sorted(new.keys() - _COMPARED_APART - _NO_CONSTRAINT):
        if keyword not in old:
            yield f"{path}: has a new {keyword} of {new[keyword]!r}"
        elif _IS_NARROWER.get(keyword, operator.ne)(new[keyword], old[keyword]):
            yield f"{path}: its {keyword} changed from {old[keyword]!r} to {new[keyword]!r}"


def _values(schema: Schema) -> list[Any] | None:
    return [schema["const"]] if "const" in schema else schema.get("enum")


def _keeps(old: Any, new: Any) -> bool:
    """A default that is an object may gain fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and _keeps(value, new[key]) for key, value in old.items())
    return bool(old == new)
