"""The reading that is shown while a text is typed."""

import json
import sys

import pytest
from engine import natively
from sites import ROOT

from fibdoc import derive
from fibdoc.linear.spectrum import Spectrum
from fibdoc.site.mathml import plain
from fibdoc.site.solver.service import handle
from fibdoc.steps import preview
from fibdoc.steps.document import Markdown, Step

SAMPLES = json.loads((ROOT / "tests/problems.json").read_text("utf-8"))
PROBLEMS = [case for case in SAMPLES if not case.keys() & {"refused", "may_refuse"}]
STATEMENTS = json.loads((ROOT / "tests/statements.json").read_text("utf-8"))["statements"]
FINITE = "w(i) = p w(i+1) + (1-p) w(i-1), w(0) = 0, w(N) = 1. Good luck."


@pytest.mark.parametrize("text", [FINITE, *(case["text"] for case in PROBLEMS + STATEMENTS[::3])])
def test_the_preview_is_how_the_steps_begin(text):
    steps = derive(text)
    read = preview.of_problem(text)
    assert steps.markdown().startswith(
        Markdown(read.style).section(Step("The problem", read.blocks))
    )
    assert set(read.notes) <= set(steps.notes)
    assert [note for note in steps.notes if "not used" in note and note not in read.notes] == []


@pytest.mark.parametrize("text", [FINITE, "[4 1; 2 3]", "u(k+1) = [1 1; 0 2] u(k), u(0) = (1, 0)"])
def test_nothing_is_solved(text, monkeypatch):
    monkeypatch.delattr(Spectrum, "__init__")
    assert "<math" in natively(action="read", problem=text)["html"]


def test_a_false_claim_is_shown_and_a_half_typed_text_is_refused():
    assert (
        "<mn>77</mn>" in natively(action="read", claim="P(n) = 77", where="P(n) = 2P(n-1)")["html"]
    )
    assert "at character" in natively(action="read", problem="a(n) = a(n-1) +")["refused"]


def test_a_reading_is_left_as_soon_as_it_is_not_wanted():
    request, looks = json.dumps({"action": "read", "problem": FINITE}), []
    tracer, whole = sys.gettrace(), handle(request, plain)
    assert handle(request, plain, lambda: looks.append(1) or True) == whole and len(looks) > 3
    for patience in range(len(looks) - 1):  # wherever it is left, no harm is done
        answers = iter([*[True] * patience, False])
        assert handle(request, plain, answers.__next__) == "null"
    assert handle(request, plain) == whole and sys.gettrace() is tracer
