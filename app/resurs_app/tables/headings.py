"""The headings that people usually give their columns, by which a header is recognised."""

import re
import unicodedata

from resurs_app.tables.units import known_unit, split_unit

_LOOK_ALIKES = str.maketrans("авеёкмнорстухіј", "abeekmhopctyxij", " _.:'’ʼ-")
_HEADERS = {
    "time": """time, t, date, date time, timestamp, age, service time, operating time, running time,
        inspection date, survey date, test date, date measured, reading date, inspected,
        failure date, date failed, date of failure, date found, found failed, failed on,
        дата отказа, дата обнаружения, дата відмови, дата виявлення,
        invoice date, survey year, inspection year, год обследования, год замера, рік обстеження,
        дата заміру, дата контролю, year, years, quarter, month, day, days, hours, cycles, km,
        mileage, period, время, дата, дата и время, дата время, дата измерения, дата замера,
        дата контроля, дата обследования, дата осмотра, наработка, наработка до отказа, возраст,
        срок, срок службы, срок эксплуатации, время работы, время эксплуатации, год, годы, квартал,
        месяц, период, часы, циклы, пробег, час, дата і час, дата та час, дата вимірювання,
        дата обстеження, дата огляду, напрацювання, наробіток, вік, термін, термін служби,
        строк служби, час роботи, рік, роки, місяць, період, години, цикли, пробіг""",
    "unit": """unit, unit id, machine, specimen, item, device, serial, serial number, asset, объект,
        изделие, агрегат, машина, образец, экземпляр, единица, заводской номер, номер изделия,
        номер объекта, об'єкт, виріб, зразок, примірник, одиниця, заводський номер, part,
        деталь""",
    "element": """element, member, component, section, location, beam, элемент, конструкция,
        участок, балка, номер элемента, № элемента, елемент, конструкція, ділянка, номер елемента,
        № елемента""",
    "label": """id, tag, name, cml, cml no, cml id, tml, tml no, structure, mark, pipe, обозначение,
        наименование, марка, позиция, поз, труба, позначення, найменування, назва, позиція""",
    "line": """line, line no, circuit, pipeline, system, span, линия, трубопровод, контур, пролет,
        лінія, трубопровід, прогін""",
    "spot": """core, core no, core id, керн, № керна, номер керна, spot, point, point no,
        point id, position, test point, measuring point, точка,
        № точки, номер точки, точка замера, точка контроля, точка измерения, место, место замера,
        место измерения, сечение, точка вимірювання, точка заміру, точка контролю, місце,
        місце вимірювання, місце заміру, переріз""",
    "value": """thickness, wall thickness, measured thickness, actual thickness, measured, actual,
        толщина, толщина стенки, фактическая толщина, измеренная толщина, товщина, товщина стінки,
        фактична товщина, виміряна товщина, value, reading, measurement, result, значение,
        показание, показания, измерение, замер, величина, результат, значення, показ, покази, вимір,
        вимірювання, замір""",
    "cost": """amount, price, paid, spent, сумма, цена, сума, ціна, cost, costs, expense, expenses,
        repair cost, maintenance cost, затраты, стоимость, расходы, издержки, затраты на ремонт,
        стоимость ремонта, витрати, вартість, видатки, витрати на ремонт, вартість ремонту""",
    "failed": "failed, failure, fail, event, отказ, отказал, отказало, відмова, відмовив",
    "replaced": """replaced, replacement, renewed, new part, date replaced, replacement date,
        year replaced, замена, заменен, заменена, заменено, дата замены, год замены, заміна,
        замінено, замінений, дата заміни, рік заміни""",
    "ignore": """ignore, ignored, leave out, exclude, excluded, исключить, исключен, исключено,
        не учитывать, игнорировать, виключити, виключено, не враховувати, ігнорувати""",
    "count": "count, quantity, qty, frequency, количество, кол-во, число, кількість, к-сть",
    "celsius": "celsius, temperature, temp, температура, темп",
    "load": "load, stress, нагрузка, напряжение, навантаження, напруження",
}
_TEMPERATURES = ("°c", "°f", "°k", "°", "k", "к", "f", "c")


def fold(name: str) -> str:
    """Without case, spaces, punctuation, or the difference between `рН` and `pH`."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).translate(_LOOK_ALIKES)


_ROLES = {fold(header): role for role, text in _HEADERS.items() for header in text.split(",")}


def role_of(column: str) -> str | None:
    """The role that a column of this name usually plays."""
    stem, written_unit = split_unit(column)
    role = _ROLES.get(fold(column)) or _ROLES.get(fold(stem))
    unit = known_unit(written_unit) or written_unit.lower()
    if unit in _TEMPERATURES and (role == "celsius" or fold(stem) == "t"):
        return "celsius"
    # A capital T alone is a temperature as often as a time, and "t, mm" is a thickness.
    if fold(stem) == "t" and (unit in ("mm", "cm", "in") or (stem.isupper() and not unit)):
        return None
    return role


def names_things(column: str) -> bool:
    """Whether the column's cells are names, however much they look like numbers or dates."""
    return role_of(column) in ("element", "unit")


def names_dates(column: str) -> bool:
    return bool(re.match(r"(?:inspection )?(?:date|дата)\b", column, re.IGNORECASE))
