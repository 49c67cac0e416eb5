import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridtally.model.columns import Column


@given(st.lists(st.integers(-(2**63), 2**63 - 1)) | st.lists(st.booleans(), min_size=1))
def test_a_column_is_the_same_list_array_and_json_whichever_it_was_made_of(values):
    kind = np.bool_ if values and type(values[0]) is bool else np.int64
    text = json.dumps(values, separators=(",", ":")).encode()
    for column in (Column(np.array(values[::-1], kind)[::-1]), Column(text)):
        assert (np.asarray(column, kind).tolist(), column.json()) == (values, text)
        assert (column, len(column), column[1:], list(column)) == (values, len(values), values[1:], values)
        assert column != [*values, 0]


@pytest.mark.parametrize("text", [b"[1,2.5]", b'["1"]', b"[1,null]"])
def test_what_is_no_integer_is_not_read_as_one(text):
    with pytest.raises(ValueError, match="could not be read"):
        np.asarray(Column(text), np.int64)
