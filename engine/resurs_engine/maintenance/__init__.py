"""How often to inspect a plant, and what to do with each subsystem at each level of wear.

Independent subsystems are inspected together every τ. A subsystem's wear x runs from 0 towards 1.
Its effective age a = h·x/(1 − x), h being `half_wear_time`, grows by pace·t, the pace being
lognormal with mean 1 and drawn anew each period. It survives from age a to a′ with probability

    exp((a/scale)^shape − (a′/scale)^shape),

earning income·(1 − income_loss·x) per unit of time; once failed it idles until the inspection.
There one action is taken, which has a cost and a downtime and removes a share of x.

With wear cut into N levels, each working or failed, this is a Markov decision process on 2N
states. `solve` finds its greatest long-run reward per period g, and for its Bellman operator U
and bias v the bounds

    min(Uv − v) ≤ g ≤ max(Uv − v).

The plant's net income is (Σ g − inspection_cost)/τ. `maintenance_plan` finds the τ that maximises
it, confirms it by a simulation with continuous wear, and compares it with running to failure and
with replacement by calendar.

`Subsystem` also offers a law of wear that fails at the limit, and mending at once. `fit_wear`
learns its values from inspection records.

With a `system`, a `Group` of subsystems in series, redundant or on standby, each subsystem is
charged for its downtime by how often it is the one that stops the system. They are solved in turn
until those prices settle, and the result has `Stoppages`.
"""

from resurs_engine.maintenance.baselines import Baseline
from resurs_engine.maintenance.fitting import Ageing, WearFit, WearRecords, fit_wear
from resurs_engine.maintenance.groups import Group
from resurs_engine.maintenance.inputs import Action, MaintenanceInputs, Subsystem
from resurs_engine.maintenance.plan import MaintenanceResult, maintenance_plan
from resurs_engine.maintenance.policy import Rule, SubsystemPlan
from resurs_engine.maintenance.preview import Preview, preview
from resurs_engine.maintenance.process import wear_process
from resurs_engine.maintenance.simulation import History
from resurs_engine.maintenance.solver import DecisionProcess, NotConverged, Solution, solve
from resurs_engine.maintenance.stoppages import Spare, Stoppages

__all__ = [
    "Action",
    "Ageing",
    "Baseline",
    "DecisionProcess",
    "Group",
    "History",
    "MaintenanceInputs",
    "MaintenanceResult",
    "NotConverged",
    "Preview",
    "Rule",
    "Solution",
    "Spare",
    "Stoppages",
    "Subsystem",
    "SubsystemPlan",
    "WearFit",
    "WearRecords",
    "fit_wear",
    "maintenance_plan",
    "preview",
    "solve",
    "wear_process",
]
