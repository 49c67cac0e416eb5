"""The fast ways to write and read messages, against pydantic as their naive twin."""

import json
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridtally.market import layout
from gridtally.model import messages as m
from gridtally.runtime.codec import Unreadable, decode, encode
from gridtally.runtime.engine import Engine
from gridtally.runtime.trusted import decode_trusted
from tests.whole_market import whole_market

NOON = "2026-06-15T10:00:00Z"


@cache
def every_market():
    return list(Engine(layout()).run(whole_market()))


def wide_event(**changes):
    columns = {name: list(range(-500, 500)) for name in m.PeriodMetered.columns}
    event = m.PeriodMetered(start=NOON, **columns | {"groups": [f'G"{n}@Süd' for n in range(1000)]})
    return json.dumps(event.model_dump(mode="json") | changes).encode()


def test_every_message_is_written_as_pydantic_writes_it_and_passes_its_validation():
    for message in every_market():
        assert encode(message) == message.model_dump_json(warnings="error").encode()
        assert type(message).model_validate(vars(message)) == message


@given(
    st.text(),
    st.decimals(allow_nan=False, allow_infinity=False),
    st.integers(),
    st.integers(0, 999_999),
)
def test_any_text_number_and_time_is_written_as_pydantic_writes_it(text, price, minutes, microseconds):
    at = f"2026-06-15T12:00:00.{microseconds:06}+02:00"
    order = m.PlaceOrder(
        id="1", at=at, group="A", order="1", side="buy", start=NOON, minutes=minutes, price=price, mw=1
    )
    for message in (order, m.Tick(id=text)):
        assert encode(message) == message.model_dump_json().encode()
        assert repr(decode_trusted(encode(message))) == repr(message)


def test_what_a_task_wrote_is_read_as_pydantic_reads_it():
    for data in (*map(encode, every_market()), wide_event(), wide_event(of_a_later_release=1)):
        assert repr(decode_trusted(data)) == repr(decode(data))


def test_a_field_that_an_earlier_release_did_not_write_gets_its_default():
    assert decode_trusted(b'{"type":"Tick","sequence":3}') == m.Tick(sequence=3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"groups": None}, "groups"),
        ({"start": "noon"}, "start"),
        ({"version": 2}, "does not know that version"),
    ],
)
def test_a_faulty_record_of_a_task_is_explained(changes, cause):
    with pytest.raises(Unreadable, match=cause):
        decode_trusted(wide_event(**changes))
