"""Each input declared once: its key, label, unit, tooltip, default and how it is read.

The window's forms, the check for unknown keys and the report's list of inputs all come from these.
"""

from resurs_app.forms.choices import Choice, Flag
from resurs_app.forms.field import TIME, Entry, Field, Values
from resurs_app.forms.lists import Borrow, Cards, Matrix, Preset, Records
from resurs_app.forms.names_and_dates import ColumnList, Date, StartDate, Text
from resurs_app.forms.numbers import MeanAndDeviation, Number, NumberList, Range
from resurs_app.forms.table import Role, TableField

__all__ = [
    "TIME",
    "Borrow",
    "Cards",
    "Choice",
    "ColumnList",
    "Date",
    "Entry",
    "Field",
    "Flag",
    "Matrix",
    "MeanAndDeviation",
    "Number",
    "NumberList",
    "Preset",
    "Range",
    "Records",
    "Role",
    "StartDate",
    "TableField",
    "Text",
    "Values",
]
