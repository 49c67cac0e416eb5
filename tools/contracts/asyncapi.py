"""The AsyncAPI 3 document. Its payloads refer to the files in schemas/."""

import inspect
from importlib.metadata import version
from typing import Any

from gridtally.model.messages import MESSAGE_TYPES, Message
from gridtally.runtime.layout import DEAD_LETTERS, INBOX
from tools.contracts.channels import Channel, channels

Node = dict[str, Any]

ABOUT = (
    "An electricity market on Kafka. Send commands to the inbox, and read the other topics with "
    "isolation.level=read_committed. Each operation is one service writing or reading one topic. "
    "docs/integrating.md is the guide."
)
PURPOSES = {
    INBOX.topic: "The one topic that participants and operators write to.",
    DEAD_LETTERS.topic: "Records that could not be taken, each with its cause.",
    "commands": "The commands of {service}, stamped and numbered.",
    "answers": "One answer for each command that {service} took.",
    "figures": "Candles, mean prices and the running balance, which the gateway serves.",
    "state": "The checkpoints and snapshots of {service}. Their form is no part of the contract.",
}


def document() -> Node:
    found = channels()
    return {
        "asyncapi": "3.0.0",
        "info": {"title": "Gridtally", "version": version("gridtally"), "description": ABOUT},
        "defaultContentType": "application/json",
        "channels": {name: _channel(name, channel) for name, channel in found.items()},
        "operations": {
            f"{process}.{action}.{name}": {"action": action, "channel": {"$ref": f"#/channels/{name}"}}
            for name, channel in found.items()
            for action, processes in (("send", channel.writers), ("receive", channel.readers))
            for process in processes
        },
        "components": {
            "parameters": {"market": {"description": "The market's name.", "default": "gridtally"}},
            "messages": {name: _message(name, kind) for name, kind in sorted(MESSAGE_TYPES.items())},
        },
    }


def _channel(name: str, channel: Channel) -> Node:
    days = channel.topic.retention_days
    configuration: Node = {"cleanup.policy": ["compact" if channel.topic.compacted else "delete"]}
    if days:
        configuration["retention.ms"] = days * 86_400_000
    partitions = {} if channel.is_partitioned else {"partitions": 1}
    return {
        "address": f"{{market}}.{name}",
        "description": _description(name, channel),
        "parameters": {"market": {"$ref": "#/components/parameters/market"}},
        "messages": {each: {"$ref": f"#/components/messages/{each}"} for each in channel.messages},
        "bindings": {"kafka": {**partitions, "topicConfiguration": configuration, "bindingVersion": "0.5.0"}},
    }


def _description(name: str, channel: Channel) -> str:
    service, _, kind = name.rpartition(".")
    sentences = [PURPOSES.get(kind, "Events of {service}.").format(service=service)]
    sentences.append(f"Services that write it: {', '.join(channel.writers)}.")
    if channel.readers:
        sentences.append(f"Services that read it: {', '.join(channel.readers)}.")
    if channel.is_partitioned:
        sentences.append("It has as many partitions as the market.")
    return " ".join(sentences)


def _message(name: str, kind: type[Message]) -> Node:
    summary = inspect.cleandoc(kind.__doc__ or name).partition("\n\n")[0].replace("\n", " ")
    schema = {"$ref": f"../schemas/{name}.json"}
    return {
        "name": name,
        "summary": summary,
        "payload": {"schemaFormat": "application/schema+json;version=draft-07", "schema": schema},
    }
