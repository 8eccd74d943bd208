import numpy as np

from resurs_app.charts import thinning


def test_a_thinned_line_keeps_its_ends_spikes_and_gaps():
    x, y = np.linspace(0, 1, 200_000), np.random.default_rng(1).normal(0.5, 0.01, 200_000)
    y[[777, 150_001, 99_000]] = 0.99, 0.01, np.nan
    kept = thinning.outline(x, y)
    assert len(kept) < 3000
    assert {0, 777, 99_000, 150_001, 199_999} <= set(kept.tolist())


def test_a_thinned_cloud_keeps_its_outlier():
    x, y = np.random.default_rng(2).normal(0.3, 0.03, (2, 200_000))
    x[5000] = y[5000] = 0.95
    kept = thinning.distinct_points(x, y)
    assert len(kept) < 3000
    assert 5000 in kept


def test_a_sample_of_paths_keeps_the_most_extreme():
    paths = [(np.arange(5.0), np.zeros(5)) for _ in range(5000)]
    paths[1234][1][2], paths[4321][1][3] = 9, -9
    chosen = thinning.representative(paths)
    assert len(chosen) <= thinning.MOST_PATHS
    assert {1234, 4321} <= set(chosen)
