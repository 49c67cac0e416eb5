"""Runs tasks as a distributed log might: in any order, in any portions, and from snapshots."""

from collections import defaultdict

from gridtally.market import layout
from gridtally.model import messages as m
from gridtally.runtime import snapshot
from gridtally.runtime.codec import encode
from gridtally.runtime.intake import make_task
from gridtally.runtime.journal import Journal
from gridtally.runtime.layout import INBOX


def written(log):
    return [encode(each) for each in log if type(each) is not m.Tick]


def interleaved(inputs, partitions, chance, restart_chance):
    """Deliver a few records of one partition at a time, in any order, with ticks thrown in."""
    market = layout(partitions)
    streams = defaultdict(list)
    for message in inputs:
        streams[INBOX] += [m.Tick(at=message.at), message] if chance.random() < 0.1 else [message]
    tasks = {key: make_task(market, *key) for key in market.tasks()}
    positions = {
        (key, index, stream): 0 for key, task in tasks.items() for index, stream in enumerate(task.inputs)
    }
    # Some readers are far slower than others.
    weights = {reader: chance.choice([1, 1, 30]) for reader in positions}
    while behind := [reader for reader, position in positions.items() if position < len(streams[reader[2]])]:
        key, index, stream = reader = chance.choices(behind, [weights[each] for each in behind])[0]
        batch = streams[stream][positions[reader] :][: chance.choice([1, 3, 20, 200])]
        positions[reader] += len(batch)
        tasks[key].feed(index, batch)
        for target, messages in tasks[key].step().items():
            streams[target] += messages
        if chance.random() < restart_chance:
            saved, tasks[key] = snapshot.take(tasks[key]), make_task(market, *key)
            snapshot.restore(tasks[key], saved)
    journal = Journal(market)
    for stream in journal.streams:
        journal.add(stream, streams[stream])
    return journal.release()
