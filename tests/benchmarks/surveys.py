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
    table, project = folder / f"{elements}.csv", folder / f"{elements}.json"
    table.write_text("\n".join(["element,pH,W", *lines]))
    project.write_text(json.dumps({"format": 1, "analyses": [{**ANALYSIS, "data": table.name}]}))
    return table, project
