"""Which of some points lie nearest to others."""

import numpy as np

from fem_coat.arrays import Floats, Indices

_MOST_PAIRS = 1e8  # comparing fewer takes less time than importing scipy's tree
_CACHED_PAIRS = 65_536
_SEGMENTS_TRIED = (
    4  # a thin layer has an edge at each face, and a point lies beside two pieces of each
)


def nearest_among(among: Floats, points: Floats, count: int = 1) -> Indices:
    """For each point, the `count` nearest of `among`, in no order, as (points, count)."""
    if len(among) * len(points) * count > _MOST_PAIRS:
        from scipy.spatial import KDTree

        return KDTree(among, balanced_tree=False).query(points, list(range(1, count + 1)))[1]
    centre = among.mean(axis=0)
    among, found = among - centre, np.empty((len(points), count), dtype=int)
    # |a − p|² is |a|² − 2 a · p, and a part that is the same for every a.
    terms = np.vstack([-2 * among.T, (among * among).sum(axis=1)])
    points = np.column_stack([points - centre, np.ones(len(points))])
    step = max(1, _CACHED_PAIRS // len(among))
    for start in range(0, len(points), step):
        apart = points[start : start + step] @ terms
        found[start : start + step] = (
            apart.argmin(axis=1)[:, None]
            if count == 1
            else apart.argpartition(count - 1)[:, :count]
        )
    return found


def distance_to_segments(segments: Floats, points: Floats) -> Floats:
    """From each point to the nearest of some straight segments (segments, 2 ends, 3)."""
    near = nearest_among(segments.mean(axis=1), points, min(_SEGMENTS_TRIED, len(segments)))
    along, arm = np.diff(segments, axis=1)[near, 0], points[:, None] - segments[near, 0]
    share = (arm * along).sum(axis=2) / ((along * along).sum(axis=2) + 1e-300)
    return np.linalg.norm(arm - share.clip(0, 1)[..., None] * along, axis=2).min(axis=1)
