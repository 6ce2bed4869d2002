import base64
import gzip
import json

import numpy as np
import pytest

import fem_coat
from fem_coat.views.report import turning
from fem_coat.views.scene.body import drawn_body, layer_skin


@pytest.fixture(scope="module")
def block():
    layer = {"material": "aluminium-6061-t6", "thickness": 0.1}
    return fem_coat.run(
        {
            "panel": {"size": [0.2, 0.3], "layers": [layer]},
            "mesh": {"cells": [2, 3], "per_layer": 2},
            "faces": {"front": {"power": {"time": [0, 20, 20, 60], "value": [900, 900, 0, 0]}}},
            "thermal": {"analysis": "transient", "initial_temperature": 300.0, "duration": 60.0},
        }
    )


@pytest.mark.parametrize("coarse", [False, True])
def test_a_blocks_skin_has_its_area_and_its_twelve_edges(block, coarse):
    body = drawn_body(block.fields, is_panel=False)
    skin = layer_skin(body, body.cells, coarse=coarse)
    a, b, c = body.points[skin.nodes][skin.triangles.T]
    area = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    assert area == pytest.approx(2 * (0.2 * 0.3 + 0.2 * 0.1 + 0.3 * 0.1))
    start, end = body.points[skin.nodes][skin.edges.T]
    assert np.linalg.norm(end - start, axis=1).sum() == pytest.approx(4 * (0.2 + 0.3 + 0.1))


def test_a_large_result_keeps_its_hottest_frame_and_says_what_it_drops(block, monkeypatch):
    monkeypatch.setattr(turning, "_MOST_NODES", 10)
    monkeypatch.setattr(turning, "_MOST_VALUES", 150)
    view = turning.turning_view(block, ["temperature"], None)
    frames = json.loads(gzip.decompress(base64.b64decode(view.data)))["fields"][0]["frames"]
    assert len(frames) <= 4 and "frames are kept" in view.note and "corners" in view.note
    hottest = max(frame["high"] for frame in frames) + 273.15
    assert hottest == pytest.approx(block.summary["temperature"]["max_K"])
