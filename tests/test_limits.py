"""Oversized and meaningless input is refused, in a process that has only 2 GB to spend."""

import subprocess
import sys

import pytest
from oversized import CALLS
from sites import ROOT


@pytest.fixture(scope="module")
def outcomes(once):
    if sys.platform != "linux":
        pytest.skip("the memory cap needs Linux")

    def run(path):
        command = [sys.executable, ROOT / "tests" / "oversized.py"]
        path.write_text(subprocess.run(command, capture_output=True, text=True, timeout=600).stdout)

    return dict(line.split("\t")[::2] for line in once("oversized", run).read_text().splitlines())


@pytest.mark.parametrize("name", CALLS)
def test_refusal(outcomes, name):
    assert outcomes.get(name, "the process died").startswith("refused: ")
