"""The limit on a proof's work."""

import pytest
import sympy as sp

from fibdoc import FibdocError
from fibdoc.common import limits
from fibdoc.proof.ring import Ring
from fibdoc.proof.values import ONE, add, unknown


def test_one_long_product_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "PROOF_WORK", 1000)
    ring, factor = Ring(), add(unknown(sp.Symbol("x")), ONE)
    with pytest.raises(FibdocError, match="work in the proof"):
        ring.multiply(*[factor] * 300)
    assert ring.work < 1100
