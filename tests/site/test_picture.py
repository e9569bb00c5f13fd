"""A solution's picture puts each term where its axes say that it is."""

import json
from xml.etree.ElementTree import fromstring

import pytest

from fibdoc import derive
from fibdoc.site import mathml
from fibdoc.site.picture import picture
from fibdoc.site.solver.service import handle

ONE_TERM = "a(n) = 2a(n-1) for n <= 3, a(3) = 5"


def read_off(problem):
    """Return each dot's index and value, as the labels on the two axes give them."""
    panel = fromstring(picture(derive(problem)))[0]
    texts = [text for text in panel.iter("text") if text.text.lstrip("−")[0].isdigit()]

    def reading(anchor, axis, place):
        (p, a), *_, (q, b) = (
            (float(text.get(axis)), float(text.text.replace("−", "-")))
            for text in texts
            if text.get("text-anchor") == anchor
        )
        return round(a + (place - p) * (b - a) / (q - p), 1)

    lowered = 4.5  # a label's baseline is this far below its tick
    return [
        (
            reading("middle", "x", float(dot.get("cx"))),
            reading("end", "y", float(dot.get("cy")) + lowered),
        )
        for dot in panel.iter("circle")
    ]


@pytest.mark.parametrize(
    ("problem", "terms"),
    [
        ("a(n) = 2a(n-1) for 1 <= n <= 3, a(3) = 8", [(0, 1), (1, 2), (2, 4), (3, 8)]),
        (ONE_TERM, [(3, 5)]),
        ("a(n) = 2a(n-1) for n <= 0, a(0) = 0", [(0, 0)]),
        ("a(n) = b(n-1), b(n) = 2a(n-1) for n <= 3, a(3) = -1, b(3) = 2", [(3, -1), (3, 2)]),
    ],
)
def test_the_terms_can_be_read_off_the_axes_even_at_a_single_index(problem, terms):
    assert read_off(problem) == terms


def test_the_solver_answers_a_problem_with_one_term():
    reply = json.loads(handle(json.dumps({"action": "solve", "problem": ONE_TERM}), mathml.plain))
    assert "The terms" in reply["working"]
