"""The contract as it was last frozen, which every later one must still honour."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gridtally.model.messages import MESSAGE_TYPES
from tools.contracts.channels import channels
from tools.contracts.compatibility import narrowings
from tools.contracts.schemas import reading_schema

Contract = dict[str, dict[str, Any]]

BASELINE = Path("tools/contracts/baseline.json")


def current() -> Contract:
    return {
        "topics": {
            name: {"partitioned": channel.is_partitioned, "messages": channel.messages}
            for name, channel in channels().items()
        },
        "messages": {name: reading_schema(kind) for name, kind in MESSAGE_TYPES.items()},
    }


def frozen(root: Path) -> Contract:
    contract: Contract = json.loads((root / BASELINE).read_text(encoding="utf-8"))
    return contract


def freeze(contract: Contract, root: Path) -> None:
    """One line for each topic and message, so that a diff names what has changed."""
    sections = [
        f'"{section}": {{\n'
        + ",\n".join(f'"{name}": {json.dumps(entries[name])}' for name in sorted(entries))
        + "\n}"
        for section, entries in contract.items()
    ]
    (root / BASELINE).parent.mkdir(parents=True, exist_ok=True)
    (root / BASELINE).write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8")


def breaks(old: Contract, new: Contract) -> Iterator[str]:
    for name, schema in old["messages"].items():
        if name in new["messages"]:
            yield from narrowings(schema, new["messages"][name], name)
        else:
            yield f"{name}: was removed"
    for name, before in old["topics"].items():
        if (after := new["topics"].get(name)) is None:
            yield f"topic {name}: was removed"
            continue
        if before["partitioned"] != after["partitioned"]:
            yield f"topic {name}: is {'now' if after['partitioned'] else 'no longer'} partitioned"
        gone = (message for message in before["messages"] if message not in after["messages"])
        yield from (f"topic {name}: no longer carries {message}" for message in gone)
