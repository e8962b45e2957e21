import html
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from warrantywatch.web import charts, formats


def _read(text):
    return float(text.replace(",", "").replace("−", "-"))


@given(st.floats(1e-6, 1e12), st.sampled_from([1, -1]))
def test_a_figure_keeps_three_digits(size, sign):
    assert _read(formats.figure(sign * size)) == pytest.approx(sign * size, rel=0.005)  # Half of the third.


def test_signs_and_gaps():
    assert [formats.number(value, signed=True) for value in (-0.4, 0.4, Decimal("-1234.6"), 2, None)] == [
        *("0", "0", "−1,235", "+2", "–")
    ]
    assert [formats.price(value) for value in (0, 0.00123, 1234.5)] == ["0.00", "0.00123", "1,234.50"]


@given(st.text("<>&%{};#ab`'\"/"))
def test_text_stays_text(text):
    label = charts.text(text)
    assert not {"<", ">", "%"} & set(label) and html.unescape(label) == text
    plain = str(formats.prose(text)).replace("<code>", "`").replace("</code>", "`")
    assert "<" not in plain and html.unescape(plain) == text
