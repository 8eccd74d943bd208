from resurs_app.register.faults import raise_first
from resurs_app.register.timing.from_cells import read_times


def sound_times(table, index, unit):
    """The times, or the error of the first bad cell."""
    found = read_times(table, index, unit)
    raise_first(found.faults)
    return found
