import numpy as np
import pytest

from fem_coat.geometry import nearest


@pytest.mark.parametrize("few", [0, 10**6])
def test_each_place_finds_the_lattice_point_that_it_rounds_to(monkeypatch, few):
    monkeypatch.setattr(nearest, "_FEW_PAIRS", few)
    points = np.indices((5, 5, 5), dtype=float).reshape(3, -1).T
    places = np.random.default_rng(0).uniform(0, 4, (200, 3))
    assert np.array_equal(points[nearest.nearest_of(points, places)], places.round())
    assert nearest.nearest_of(points, places[:0]).shape == (0,)
