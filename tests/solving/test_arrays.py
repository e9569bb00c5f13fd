"""A matrix may be anything that gives an array."""

import numpy as np
import pytest
from oracle import matrix_powers

from fibdoc import FibdocError, Recurrence, derive, matrix_power

ROWS = [[1, 1], [1, 0]]


class Frame:
    """As a data frame does, it has a shape, but is indexed and iterated by its columns' names."""

    def __init__(self, rows):
        self.rows, self.shape = rows, (len(rows), len(rows[0]))

    def __array__(self, dtype=None, copy=None):
        return np.asarray(np.array(self.rows), dtype)

    def astype(self, dtype):
        return np.array(self.rows, dtype)

    def __getitem__(self, name):
        raise KeyError(name)

    def __iter__(self):
        return iter("ab")


class Described:
    """It has only the array interface, as an image does."""

    def __init__(self, rows):
        self.array = np.array(rows)
        self.__array_interface__ = self.array.__array_interface__


@pytest.mark.parametrize(
    "matrix",
    [
        Frame(ROWS),
        Frame([[True, True], [True, False]]),
        Described(ROWS),
        np.array(ROWS, bool),
        [*np.array(ROWS, bool)],
        memoryview(np.array(ROWS, np.uint8)),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_whatever_gives_an_array(matrix):
    assert matrix_power(matrix)(7) == derive(matrix).closed_form(7) == matrix_powers(ROWS, 8)[7]


def test_no_entry_is_rounded_on_its_way_in():
    assert matrix_power(Frame([[2**60 + 1, 0.5], [0, 1.0]]))(1)[0][0] == 2**60 + 1
    assert matrix_power(np.array([[0.1]], np.float32))(1)[0][0] * 10 == 1


def test_truth_values_are_numbers_in_a_rule_too():
    assert Recurrence(np.array([True, True]), np.array([False, True]))[10] == 55


@pytest.mark.parametrize(
    ("matrix", "error", "cause"),
    [
        (np.ones(4), TypeError, "a row must be a list"),
        (np.ones((2, 2, 2)), TypeError, "must be a number"),
        (Frame([[1, 2, 3], [4, 5, 6]]), FibdocError, "must be square"),
        (Frame([[1, float("nan")], [0, 1]]), FibdocError, "must be finite"),
        (Described(np.ones((40, 40))), FibdocError, "size of the matrix"),
        (np.ma.array(ROWS, mask=[[0, 1], [0, 0]]), TypeError, "Masked"),
    ],
)
def test_an_array_that_is_no_matrix_is_refused(matrix, error, cause):
    with pytest.raises(error, match=cause):
        matrix_power(matrix)
