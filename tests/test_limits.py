"""Oversized and meaningless input is refused, in a process that has only 2 GB to spend."""

import subprocess
import sys

import pytest
from oversized import CALLS
from sites import ROOT


@pytest.fixture(scope="module")
def outcomes():
    if sys.platform != "linux":
        pytest.skip("the memory cap needs Linux")
    command = [sys.executable, ROOT / "tests" / "oversized.py"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=600)
    return dict(line.split("\t")[::2] for line in result.stdout.splitlines())


@pytest.mark.parametrize("name", CALLS)
def test_refusal(outcomes, name):
    assert outcomes.get(name, "the process died").startswith("refused: ")
