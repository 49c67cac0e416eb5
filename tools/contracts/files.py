"""The generated files: what they should hold, and which of them do not."""

import json
from pathlib import Path

import yaml

from gridtally.gateway.app import make_app
from gridtally.model.messages import MESSAGE_TYPES
from tools.contracts.asyncapi import document
from tools.contracts.schemas import published_schema

NOTICE = "# Generated from the models by `make contracts`.\n"


def generated() -> dict[Path, str]:
    documents = {f"schemas/{name}.json": published_schema(kind) for name, kind in MESSAGE_TYPES.items()}
    documents["contracts/openapi.json"] = make_app().openapi()
    files = {
        Path(name): json.dumps(each, indent=2, ensure_ascii=False) + "\n" for name, each in documents.items()
    }
    asyncapi = yaml.safe_dump(document(), sort_keys=False, allow_unicode=True, width=110)
    return files | {Path("contracts/asyncapi.yaml"): NOTICE + asyncapi}


def stale(root: Path) -> dict[Path, str | None]:
    """The right text of each file that is wrong or missing, and None for each that should not be there."""
    held = {path.relative_to(root): None for path in sorted(root.glob("schemas/*.json"))}
    return {path: text for path, text in (held | generated()).items() if _read(root / path) != text}


def refresh(root: Path) -> list[Path]:
    changes = stale(root)
    for path, text in changes.items():
        if text is None:
            (root / path).unlink()
        else:
            (root / path).parent.mkdir(exist_ok=True)
            (root / path).write_text(text, encoding="utf-8")
    return list(changes)


def _read(path: Path) -> str | None:
    return path.read_text(encoding="utf-8") if path.exists() else None
