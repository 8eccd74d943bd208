"""A mapping as plain data: what each column and row of a table is."""

from dataclasses import dataclass

from resurs_app.language import N_

ROLES = {
    "name": N_("Name"),
    "spot": N_("Spot"),
    "time": N_("Date or age"),
    "reading": N_("Reading"),
    "lower_limit": N_("Lower limit"),
    "upper_limit": N_("Upper limit"),
    "initial": N_("When new"),
    "commissioned": N_("Commissioning date"),
    "replaced": N_("Replaced"),
    "ignore": N_("Mark of a bad reading"),
    "failed": N_("Failed"),
    "count": N_("Count"),
    "last_working": N_("Last seen working"),
    "entry": N_("Record began"),
    "celsius": N_("Temperature"),
    "load": N_("Load"),
    "cost": N_("Cost"),
    "currency": N_("Currency"),
    "price": N_("Price of a new one"),
    "depth": N_("Depth or slice"),
    "cover": N_("Cover"),
    "critical": N_("Critical content"),
    "cracked": N_("Cracked"),
    "less_than": N_("Sign, such as <"),
    "units": N_("Unit"),
    "struck": N_("Struck out"),
    "input": N_("Another input"),
    "remark": N_("Remark"),
    "unused": N_("Not used"),
    "unknown": N_("Left out"),
}
"""The user says that a column is `unused`. One that is `unknown` is audited on every run."""
FORMS = {
    "": N_("the value itself"),
    "loss": N_("the loss since new"),
    "gain": N_("the gain since new"),
    "share": N_("% of the value when new"),
    "lost_share": N_("% lost since new"),
    "gained_share": N_("% gained since new"),
    "pit": N_("a depth to take off the reading"),
}
ROW_ROLES = {
    "data": N_("Data"),
    "heading": N_("Heading of the rows below"),
    "summary": N_("Total or average"),
    "footer": N_("Footer"),
    "unused": N_("Not used"),
}
LIMITS = ("lower_limit", "upper_limit")
NAMING = ("name", "spot")
TITLE = "title"


@dataclass(frozen=True)
class Use:
    """One column's role, with what its heading says or the user has added.

    `of` is the parameter; for the names of an added source, the column that they continue.
    `time`, `spot` and `depth` hold for the whole column. With `apart`, its spot is an element.
    `form` is one of `FORMS` for a reading or a limit; for a time, `date` or `year` where it
    is headed so; for flags or counts, whether 1 is `failed` or `working`, or taken as failed
    `by_custom`; for costs, `thousands`; for a limit that is one end of a range, `band`; for a
    remark that has the title's words which are not understood, `title`.
    Where there are several columns of times, a reading takes that of its own `visit`.
    A `titled` column repeats a fact of the sheet's title on every row.
    """

    role: str
    of: str = ""
    unit: str = ""
    time: str = ""
    spot: str = ""
    depth: str = ""
    form: str = ""
    apart: bool = False
    visit: int = 0
    titled: bool = False


UNKNOWN = Use("unknown")
