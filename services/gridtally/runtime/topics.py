"""The topics that a market needs in a durable log, and how long each keeps its records."""

from collections.abc import Callable

from gridtally.model.errors import InputError
from gridtally.runtime.layout import DEAD_LETTERS, INBOX, AnyService, Layout
from gridtally.runtime.log import Log, Topic

LayoutOf = Callable[[int], Layout]

# The inbox is only a queue: what the market takes from it is in the command topics.
INBOX_DAYS = 30
DEAD_LETTER_DAYS = 90


def state_topic(service: type[AnyService]) -> str:
    return f"{service.name}.state"


def topics_of(layout: Layout, stamped: bool = False, retention_days: int | None = None) -> list[Topic]:
    """With `stamped`, the time at which the log receives a command is its market time."""
    return [
        Topic(INBOX.topic, 1, INBOX_DAYS, stamped=stamped),
        Topic(DEAD_LETTERS.topic, 1, DEAD_LETTER_DAYS),
        *(Topic(name, partitions, retention_days) for name, partitions in layout.topics.items()),
        *(Topic(state_topic(each), layout.partitions_of(each), compacted=True) for each in layout.services),
    ]


async def stored_layout(log: Log, layout_of: LayoutOf) -> Layout | None:
    """The layout of the market that a log holds, if it holds one."""
    found = await log.partitions()
    own = {topic.name for topic in topics_of(layout_of(1))} & found.keys()
    if not own:
        return None
    layout = layout_of(max(found[name] for name in own))
    for topic in topics_of(layout):
        if found.get(topic.name, topic.partitions) != topic.partitions:
            counts = f"{found[topic.name]} partitions where {topic.partitions} are expected"
            raise InputError(
                f"topic {topic.name} has {counts}: a market's partitions are fixed when it begins"
            )
    return layout


async def open_market(
    log: Log, layout_of: LayoutOf, partitions: int, stamped: bool = False, retention_days: int | None = None
) -> Layout:
    """Create whatever topics are missing. A market that exists keeps its partitions."""
    layout = await stored_layout(log, layout_of)
    # Another worker may be creating the topics this moment, and have got no further than single ones.
    partitioned = [name for name, count in layout_of(2).topics.items() if count > 1]
    if layout is None or not (await log.partitions()).keys() & partitioned:
        layout = layout_of(partitions)
    await log.create(topics_of(layout, stamped, retention_days))
    return await stored_layout(log, layout_of) or layout
