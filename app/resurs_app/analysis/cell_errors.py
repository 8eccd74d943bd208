"""Errors that point at one cell of an analysis's table."""

from collections.abc import Mapping

from resurs_app.analysis.task import Task
from resurs_app.language import N_
from resurs_app.messages import UserError
from resurs_app.tables.measured import cell_message
from resurs_app.tables.table import Table
from resurs_engine.arrays import Ints
from resurs_engine.notices import InputError


def cell_error(
    code: str, template: str, table: Table, row: int, column: int, **values: object
) -> UserError:
    message = cell_message(code, template, table, row, column, **values)
    return UserError(code, message.text, message.field)


def engine_cell_error(
    task: Task, error: InputError, columns: Mapping[str, int], rows: Ints
) -> Exception:
    """An engine error at `(table key, column name, index among rows)`, moved to its cell.

    Any other error comes back as it is.
    """
    match error.notice.field:
        case (str(key), str(name), int(index)):
            template = N_("Row {row}, column “{column}”: {problem}")
            problem = task.warning(error.notice)
            place = task.values[key], int(rows[index]), columns[name]
            return cell_error(problem.code, template, *place, problem=problem.text)
    return error
