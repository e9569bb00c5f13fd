"""Certified roots: their order by size, and their refinement."""

import flint

from fibdoc.linear.roots import Root, by_size


def group_sizes(*polynomials):
    roots = [root for f in polynomials for root in Root.all_of(flint.fmpq_poly(f))]
    return [len(group) for group in by_size(roots)]


def test_ties_are_proved_and_near_ties_are_split():
    assert group_sizes([-2, 0, 0, 0, 0, 1]) == [5]
    assert group_sizes([-2, 0, 0, 3], [2, 0, 0, 3], [-4, 0, 0, 0, 0, 0, 10]) == [6, 6]
    lehmer = [1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]  # a Salem number: eight roots on the circle
    assert group_sizes(lehmer, [-1, 1], [1, 1, 1]) == [1, 11, 1]
    assert group_sizes([-2, 0, 0, 1], [2 * 10**400 + 1, 0, 0, 10**400]) == [3, 3]
    assert group_sizes([-(10**400), 1, 10**400]) == [1, 1]


def test_a_root_keeps_its_position_as_it_is_refined():
    for root in Root.all_of(flint.fmpq_poly([9, 0, -2, 0, 1])):  # ±√2 ± i
        assert root.ball(2048).overlaps(root.ball())
        assert root.ball(2048).rad() < root.ball().rad() ** 4
