"""What a worker shows to Prometheus."""

from collections import Counter as Tally
from collections.abc import Sequence
from typing import get_args

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector

from gridtally.model.messages import CommandAnswered, DeadLetter, Tick
from gridtally.model.messages.base import Problem
from gridtally.runtime.layout import Batches


class Metrics:
    def __init__(self) -> None:
        self.registry = registry = CollectorRegistry()
        ProcessCollector(registry=registry)

        def counter(name: str, meaning: str, *labels: str) -> Counter:
            return Counter(f"gridtally_{name}", meaning, ["task", *labels], registry=registry)

        def gauge(name: str, meaning: str) -> Gauge:
            return Gauge(f"gridtally_{name}", meaning, ["task"], registry=registry)

        self.read = counter("messages_read", "Records taken from the task's inputs")
        self.written = counter("messages_written", "Commands and events committed, without ticks")
        self.refusals = counter("refusals", "Commands and rows that the rules refused", "reason")
        self.dead_letters = counter("dead_letters", "Records set aside as unreadable", "problem")
        self.recoveries = counter("recoveries", "Times that the task was rebuilt from the log")
        self.lag = gauge("lag_records", "Offsets between the task and the ends of its inputs")
        self.market_time = gauge("market_time_seconds", "The market time that the task has reached")
        self.snapshot_size = gauge("snapshot_bytes", "The size of the last snapshot")
        self.commit_seconds = Histogram(
            "gridtally_commit_seconds", "Time to commit", ["task"], registry=registry
        )

    def begin(self, task: str) -> None:
        """A series that begins at 1 shows no increase, so those that alerts watch begin at 0."""
        for problem in get_args(Problem):
            self.dead_letters.labels(task, problem)
        self.refusals.labels(task, "gate_closed")
        self.read.labels(task)
        self.written.labels(task)
        self.lag.labels(task)

    def end(self, task: str) -> None:
        """A task that has moved to another worker must not look stuck here."""
        self.lag.remove(task)
        self.market_time.remove(task)

    def committed(self, task: str, output: Batches, letters: Sequence[DeadLetter]) -> None:
        messages = [message for batch in output.values() for message in batch if type(message) is not Tick]
        self.written.labels(task).inc(len(messages))
        answers = (each for each in messages if type(each) is CommandAnswered and not each.repeat)
        for reason, count in Tally(each.reason for answer in answers for each in answer.objections).items():
            self.refusals.labels(task, reason).inc(count)
        for letter in letters:
            self.dead_letters.labels(task, letter.problem).inc()
