"""A made-up log of a pumping station, as a sheet and as a project."""

import datetime

import numpy as np

RATES = {"Pump 1": 0.29, "Pump 2": 0.21, "Gate valve": 0.08}


def log_rows(rates=RATES, quarters=13):
    """Each unit's wear in mm, every quarter from 15 January 2023; `rates` are by the year."""
    random, rows = np.random.default_rng(3), []
    for name, rate in rates.items():
        steps = random.lognormal(0, 0.15, quarters - 1)
        wears = np.append(0, steps.cumsum() / steps.mean() * rate / 4)
        for quarter, wear in enumerate(wears):
            day = datetime.date(2023 + quarter // 4, 1 + 3 * (quarter % 4), 15)
            rows.append([name, day.isoformat(), round(float(wear), 3)])
    return rows


def log_text(rates=RATES, heading="Unit,Date,Wear (mm)"):
    return "\n".join([heading, *(",".join(map(str, row)) for row in log_rows(rates))])


def actions(price, hours):
    planned = {"name": "planned replacement", "cost": price, "downtime": f"{hours} h"}
    urgent = {"name": "emergency replacement", "cost": 2 * price, "downtime": f"{4 * hours} h"}
    return [
        {"name": "leave", "cost": 0, "removes": 0},
        {**planned, "removes": 1},
        {**urgent, "when": "failed", "removes": 1},
    ]


def card(name, price=100, hours=8, **more):
    model = {"law": "power", "on_failure": "at_once"}
    return {"name": name, **model, "actions": actions(price, hours), **more}


def station(rows=None, **more):
    pumps = {"of": ["Pump 1", "Pump 2"], "needs": 1, "standby": True}
    return {
        "method": "maintenance",
        "records": {"columns": ["unit", "time", "reading"], "rows": rows or log_rows()},
        "new_value": 0,
        "limit": 1,
        "inspection_cost": 2,
        "stoppage_cost": "5 / h",
        "period": 0.5,
        "states": 24,
        "system": {"of": ["Gate valve", pumps]},
        "subsystems": [
            card("Pump 1"),
            {"name": "Pump 2", "like": "Pump 1"},
            card("Gate valve", 20),
        ],
        **more,
    }
