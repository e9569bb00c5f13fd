"""What lets a large site take the plugin up gradually, and what the build says of it."""

import re

import pytest
from fontTools.ttLib import TTFont
from sites import build, small_site, static_host

BAD = """---
title: Faults
---

$\\frac{1}$ and $F_5 = 5$.

$\\nosuch < x$ and $F_5 = 6$.

$$\\left( <b>a</b>$$

$F_6 = 9$
"""


def test_every_bad_formula_on_a_page_is_reported_in_plain_words(tmp_path):
    result = build(small_site(tmp_path, "plugins: [fibdoc: {prove: true}]", index=BAD))
    assert result.returncode != 0 and "Equations:" not in result.stderr
    assert re.findall(r"line (\d+): (?:bad LaTeX: )?([^,:]*)", result.stderr) == [
        ("5", "an argument is missing at the end"),
        ("7", r"the command \nosuch is not known"),
        ("7", "cannot prove F(5) = 6"),
        ("9", r"a \right is missing"),
        ("11", "cannot prove F(6) = 9"),
    ]


def test_a_lenient_site_warns_and_shows_the_source(tmp_path):
    small_site(tmp_path, "plugins: [fibdoc: {prove: true, lenient: true}]", index=BAD)
    result = build(tmp_path)
    assert result.returncode == 0 and result.stderr.count("WARNING -  index.md: line") == 5
    assert "Equations: 1 proved, 0 defined, 0 assumed; not proved: 2" in result.stderr
    page = (tmp_path / "site/index.html").read_text("utf-8")
    assert re.findall('class="bad-formula">(.*?)</code>', page) == [
        r"$\frac{1}$",
        r"$\nosuch &lt; x$",
        "$F_5 = 6$",
        r"$$\left( &lt;b&gt;a&lt;/b&gt;$$",
        "$F_6 = 9$",
    ]
    assert page.count("<math") == 1
    assert build(tmp_path, "--strict").returncode != 0


def test_a_page_may_opt_out_and_the_build_ends_with_the_totals(tmp_path):
    lesson = (
        r"$\define c = 2$, $\declare d = 3$, $\assume c = d$, $c + d = 5$, $c < d$, $n > 0$, $x$, "
        r"as $n \to \infty$, $\le 10^6$ and "
        '`= __import__("fibdoc").prove("F(3) = 2")`.'
    )
    pages = {"index": lesson, "draft": "---\nprove: false\n---\n$1 = 2$"}
    result = build(small_site(tmp_path, "plugins: [fibdoc: {prove: true}]", **pages), "-sv")
    totals = "3 proved, 2 defined, 1 assumed; comparisons not checked: 1; pages without proofs: 1"
    assert result.returncode == 0 and re.findall("INFO.*", result.stderr)[-2].endswith(totals)
    assert re.findall(r"\S+ line .* not checked.*", result.stderr) == [
        "index.md: line 1: not checked: n > 0"
    ]


def test_a_page_may_opt_in_but_only_plainly(tmp_path):
    pages = {"index": "---\nprove: true\n---\n$1 = 2$", "vague": "---\nprove: maybe\n---\n"}
    errors = build(small_site(tmp_path, "plugins: [fibdoc]", **pages)).stderr
    assert "index.md: line 4: cannot prove" in errors and "vague.md: in the front" in errors


LINKS = {"file": "[x](gone.md)", "folder": "[x](gone/)", "anchor": "[x](#gone)", "index": ""}


@pytest.mark.parametrize(
    ("validation", "stopped"),
    [
        ("{absolute_links: ignore}", {"file", "folder", "anchor", "mkdocs"}),
        ("{links: {anchors: warn, unrecognized_links: ignore}}", {"file", "mkdocs"}),
        ("{not_found: info, anchors: ignore}", set()),
    ],
)
def test_a_link_is_left_to_the_validation_that_the_site_states(tmp_path, validation, stopped):
    config = f"plugins: [fibdoc]\nnav: [index.md, lost.md]\nvalidation: {validation}"
    result = build(small_site(tmp_path, config, **LINKS))
    assert {*re.findall(r"(\w+)\.(?:md: line|yml: nav)", result.stderr)} == stopped
    assert bool(result.returncode) == bool(stopped)


def test_the_font_covers_a_page_without_weighing_on_the_others(tmp_path):
    pages = {
        "index": r"$\lambda^2 + \sin x$",
        "sets": r"$\forall \mathbf{v} \in A \cap \ell \subseteq B \cup C$",
    }
    assert build(small_site(tmp_path, "plugins: [fibdoc]", **pages)).returncode == 0
    site = tmp_path / "site"
    small, whole = (site / f"assets/fibdoc/{name}.woff2" for name in ("maths", "maths-whole"))
    assert {*map(ord, "∀𝐯∩ℓ⊆∪")} <= TTFont(whole).getBestCmap().keys()
    assert small.stat().st_size < 70_000
    assert "data-whole-font" in (site / "sets/index.html").read_text("utf-8")
    assert "data-whole-font" not in (site / "index.html").read_text("utf-8")


@pytest.mark.long
def test_a_box_and_each_cancelling_stroke_are_drawn(tmp_path, browser):
    commands = ["", r"\boxed", r"\cancel", r"\bcancel", r"\xcancel"]
    index = "\n\n".join(f"$${command}{{x + 1}}$$" for command in commands)
    assert build(small_site(tmp_path, "plugins: [fibdoc]", index=index)).returncode == 0
    with static_host(tmp_path / "site") as address, browser.new_page() as page:
        page.goto(address)
        pictures = set()
        for markup in [each.inner_html() for each in page.locator(".maths").all()]:
            # All in one place, so that only what is drawn can differ.
            (first := page.locator(".maths").first).evaluate("(e, x) => e.innerHTML = x", markup)
            pictures.add(first.screenshot())
    assert len(pictures) == len(commands)
