"""The folder in which `gridtally up` keeps a market."""

import fcntl
import json
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from gridtally.cli import terminal
from gridtally.model.errors import InputError, Unavailable
from gridtally.reporting.store.database import Database
from gridtally.reporting.store.embedded import embedded_postgres, running_dsn
from gridtally.runtime.kafka.broker import Broker, local_broker
from gridtally.runtime.kafka.log import KafkaLog
from gridtally.runtime.kafka.settings import KafkaSettings, read_settings
from gridtally.runtime.local import LocalLog
from gridtally.runtime.log import Log
from gridtally.runtime.supervisor import Supervisor

DEFAULT = Path("gridtally-data")
FORMAT = 1


@dataclass(frozen=True)
class Placement:
    """Where a market's log and tables are. It is fixed when the market begins."""

    market: str
    # None for the local log, "local" for a broker in the folder, or an address.
    kafka: str | None
    # The DSN of a user's own server is not kept, since it may hold a password.
    own_postgres: bool

    def __str__(self) -> str:
        flags = [f"--kafka {self.kafka}"] * bool(self.kafka) + ["--postgres DSN"] * self.own_postgres
        return " ".join([*flags, f"--market {self.market}"])


class DataFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.logs = path / "logs"
        self._file = path / "market.json"
        self._address_file = path / "kafka" / "address"

    @contextmanager
    def held(self) -> Iterator[None]:
        """Only one process at a time may run what is in the folder."""
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.logs.mkdir(exist_ok=True)
            lock = (self.path / "lock").open("w")
        except OSError as error:
            raise InputError(f"cannot keep a market here: {error.strerror}", self.path) from None
        with lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise Unavailable(f"another gridtally is running the market in {self.path}") from None
            yield

    def placement(self) -> Placement:
        try:
            stored = json.loads(self._file.read_text(encoding="utf-8"))
            if stored.pop("format") > FORMAT:
                raise InputError("a later release has made this market", self._file)
            return Placement(**stored)
        except (FileNotFoundError, NotADirectoryError):
            raise InputError("there is no market here: name its folder with --data", self.path) from None
        except (ValueError, TypeError, KeyError, AttributeError):
            raise InputError("this file is damaged", self._file) from None

    def require(self, wanted: Placement) -> None:
        """A market must not be started on another log or database than its own. A broker may move."""
        held = self.placement() if self._file.exists() else wanted
        kinds = [
            (each.market, each.own_postgres, each.kafka is None, each.kafka == "local")
            for each in (held, wanted)
        ]
        if kinds[0] != kinds[1]:
            raise InputError(f"this market runs with {held}: give the same, or other --data", self.path)

    def keep(self, placement: Placement) -> None:
        unfinished = self._file.with_suffix(".unfinished")
        unfinished.write_text(json.dumps({"format": FORMAT, **vars(placement)}), encoding="utf-8")
        unfinished.replace(self._file)

    def local_log(self) -> closing[LocalLog]:
        return closing(LocalLog(self.path / "log.sqlite"))

    @contextmanager
    def broker(self) -> Iterator[Broker]:
        with local_broker(self.path / "kafka", terminal.err.print, keep=True) as broker:
            self._address_file.write_text(broker.address)
            yield broker

    @contextmanager
    def postgres(self) -> Iterator[tuple[str, Supervisor]]:
        with embedded_postgres(self.path / "postgres", self.logs / "postgres.log") as running:
            yield running

    @contextmanager
    def visit_log(self, config: Path | None) -> Iterator[Log]:
        """The market's log, whether or not the market is running."""
        placement = self.placement()
        with ExitStack() as stack:
            if placement.kafka is None:
                yield stack.enter_context(self.local_log())
            elif placement.kafka != "local":
                yield KafkaLog(read_settings(placement.kafka, placement.market, config))
            else:
                try:
                    stack.enter_context(self.held())
                except Unavailable:
                    address = self._address_file.read_text()
                else:
                    address = stack.enter_context(self.broker()).address
                yield KafkaLog(KafkaSettings(servers=address, market=placement.market))

    @contextmanager
    def visit_database(self) -> Iterator[Database]:
        """The market's tables, whether or not the market is running."""
        placement = self.placement()
        if placement.own_postgres:
            raise InputError(
                "this market's tables are in a PostgreSQL of yours: give --postgres DSN", self.path
            )
        with ExitStack() as stack:
            dsn = running_dsn(self.path / "postgres")
            if dsn is None:
                stack.enter_context(self.held())
                dsn, _ = stack.enter_context(self.postgres())
            yield Database(dsn, placement.market)
