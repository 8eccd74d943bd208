"""Synthetic surveys of any size."""

import json

import numpy as np

ANALYSIS = {
    "method": "interval",
    "age": 12,
    "by": "element",
    "parameters": [
        {"name": "pH", "lower_limit": 10.5, "initial": [12.4, 12.6]},
        {"name": "W", "unit": "%", "upper_limit": 7, "initial": [2.48, 3.31]},
    ],
}


def write_survey(folder, elements):
    """A lab file with ten rows an element, and a project that names it."""
    values = np.random.default_rng(0).uniform([11.5, 4], [12.3, 6.5], (10 * elements, 2))
    lines = [f"B-{row // 10},{ph:.2f},{w:.2f}" for row, (ph, w) in enumerate(values)]
    return _write(folder, ANALYSIS, ["element,pH,W", *lines])


def write_log(folder, elements):
    """A project for the pooled trend of walls that were each read five times."""
    random = np.random.default_rng(0)
    loss = random.lognormal(-2.3, 0.4, (elements, 1)) * np.arange(2, 22, 4)
    lines = [
        f"P-{point},{2006 + 4 * visit}-06-01,{wall:.2f}"
        for (point, visit), wall in np.ndenumerate(random.normal(12 - loss, 0.1))
    ]
    analysis = {"method": "trend", "parameters": [{"name": "wall", "lower_limit": 6}]}
    return _write(folder, analysis, ["element,date,wall", *lines])


def write_samples(folder, elements):
    """A project for the gamma-percent life of elements with five readings of two parameters."""
    values = np.random.default_rng(0).normal([11.9, 5.2], [0.15, 0.4], (5 * elements, 2))
    lines = [f"B-{row // 5},{ph:.2f},{w:.2f}" for row, (ph, w) in enumerate(values)]
    parameters = [
        {"name": "pH", "lower_limit": 10.5, "initial": {"mean": 12.5, "sd": 0.05}},
        {"name": "W", "upper_limit": 7, "initial": {"mean": 2.9, "sd": 0.2}},
    ]
    analysis = {"method": "gamma", "age": 12, "parameters": parameters}
    return _write(folder, analysis, ["element,pH,W", *lines])


def _write(folder, analysis, lines):
    table = folder / f"{analysis['method']}-{len(lines)}.csv"
    table.write_text("\n".join(lines))
    analyses = [{**analysis, "by": "element", "data": table.name}]
    table.with_suffix(".json").write_text(json.dumps({"format": 2, "analyses": analyses}))
    return table, table.with_suffix(".json")
