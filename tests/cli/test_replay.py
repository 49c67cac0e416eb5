import gzip

import pytest

from gridtally.market import layout
from gridtally.model import messages as m
from gridtally.runtime import replay
from gridtally.runtime.engine import Engine
from gridtally.runtime.logfile import LogReader, LogWriter
from tests.sandbox import local
from tests.support import CASES, gridtally, rows

TABLES = ["trades", "activations", "prices", "imbalances", "invoices", "rejections", "ledger"]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    out = tmp_path_factory.mktemp("original")
    gridtally("run", CASES / "quarter-hour", "--out", out)
    return out


@pytest.fixture
def lines(original):
    return gzip.decompress((original / "events.jsonl.gz").read_bytes()).splitlines(keepends=True)


def rewritten(original, path, change):
    """A log with sound checks, whose content is wrong."""
    with LogWriter(path, 1) as writer:
        for message in change(list(LogReader(original / "events.jsonl.gz"))):
            writer.add(message)
    return path


def test_a_replay_writes_the_same_log_and_tables(original, tmp_path):
    gridtally("replay", original / "events.jsonl.gz", "--out", tmp_path)
    assert gzip.decompress((tmp_path / "events.jsonl.gz").read_bytes()) == gzip.decompress(
        (original / "events.jsonl.gz").read_bytes()
    )
    assert "No group gains or loses" in gridtally("diff", original, tmp_path).stdout


def test_a_replay_under_other_rules_equals_the_case_run_under_them(shared, tmp_path):
    case, rules = shared / "cases" / "long-day", tmp_path / "rules.toml"
    rules.write_text('preset = "germany-2022"\n[settlement]\nruns = 9\n')
    gridtally("run", case, "--out", tmp_path / "first")
    gridtally("run", case, "--out", tmp_path / "run", "--rules", rules)
    gridtally("replay", tmp_path / "first", "--out", tmp_path / "replay", "--rules", rules)
    for name in TABLES:
        assert rows(tmp_path / "replay" / f"{name}.csv") == rows(tmp_path / "run" / f"{name}.csv")

    def invoiced_cents(folder):
        return sum(
            int(row["amount"].replace(".", ""))
            for row in rows(folder / "invoices.csv")
            if row["group"] == "BG2"
        )

    gain = invoiced_cents(tmp_path / "replay") - invoiced_cents(tmp_path / "first")
    said = gridtally("diff", tmp_path / "first", tmp_path / "replay").stdout
    (row,) = [line.split() for line in said.splitlines() if line.startswith("BG2")]
    assert int(row[3].replace(",", "").replace(".", "")) == gain != 0


def test_until_stops_the_clock_and_the_shorter_log_verifies(original, tmp_path):
    gridtally("replay", original, "--out", tmp_path, "--until", "2026-07-15T00:00+02:00")
    assert {row["run"] for row in rows(tmp_path / "invoices.csv")} == {"1"}
    assert rows(tmp_path / "imbalances.csv")[0]["amount"] == "-67.00"
    gridtally("replay", tmp_path, "--verify")


def test_speed_waits_for_market_time_but_not_through_long_gaps(monkeypatch):
    waits = []
    monkeypatch.setattr(replay.time, "sleep", waits.append)
    monkeypatch.setattr(replay.time, "monotonic", lambda: sum(waits))
    list(replay.paced([m.Tick(at=local(each)) for each in ("12:00", "12:00", "12:10", "07-10 00:00")], 60))
    assert waits == [10, 60]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (
            lambda log: [
                e.model_copy(update={"price_cents": 1}) if type(e) is m.TradeExecuted else e for e in log
            ],
            "has price_cents = 1, where the commands give 9000",
        ),
        (
            lambda log: [e for e in log if type(e) is not m.BidsActivated],
            "where the commands give BidsActivated",
        ),
        (lambda log: log[:-2] + log[-1:], "is missing before the end mark"),
        (lambda log: log[:-1] + log[-2:], "does not follow from the commands"),
    ],
)
def test_verify_names_the_first_event_that_differs(original, tmp_path, change, named):
    assert (
        named
        in gridtally(
            "replay", rewritten(original, tmp_path / "log.jsonl", change), "--verify", status=1
        ).stderr
    )


def test_an_altered_line_is_reported_with_its_place(lines, tmp_path):
    index = next(n for n, line in enumerate(lines) if b"TradeExecuted" in line)
    lines[index] = lines[index].replace(b"9000", b"9001")
    (tmp_path / "log").write_bytes(b"".join(lines))
    assert (
        f"line {index + 1}: TradeExecuted"
        in gridtally("replay", tmp_path / "log", "--verify", status=1).stderr
    )
    gridtally("replay", tmp_path / "log", "--out", tmp_path / "out", status=2)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("cut", "said"),
    [
        (lambda lines: b"".join(lines[:50]), "line 50: the log is cut off"),
        (lambda lines: b"".join(lines[:50])[:-30], "line 50: the log is cut off"),
        (lambda lines: gzip.compress(b"".join(lines))[:3000], "the log is cut off"),
        (lambda lines: b"".join(lines[:49] + lines[50:]), "line 50"),
        (lambda lines: b"group,area\n", "not a Gridtally log"),
    ],
)
def test_a_cut_off_log_is_reported_with_its_place(lines, tmp_path, cut, said):
    (tmp_path / "log").write_bytes(cut(lines))
    assert said in gridtally("replay", tmp_path / "log", "--out", tmp_path / "out", status=2).stderr


def test_a_replay_never_overwrites_its_own_log(original):
    assert "choose another --out" in gridtally("replay", original, "--out", original, status=2).stderr


def test_a_replay_streams_and_does_not_read_far_ahead(original, lines):
    reader = LogReader(original / "events.jsonl.gz")
    for count, _ in enumerate(
        each for each in Engine(layout()).run(replay.inputs_of(reader)) if type(each) is not m.Tick
    ):
        assert reader.line - count < 100 < len(lines) / 5
    assert reader.line == len(lines)
