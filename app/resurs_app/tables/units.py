"""Units of measure that may follow a number or a column's name."""

import re
from functools import lru_cache

# One unit between bars; its first spelling stands for the rest.
_SPELLINGS = """
% pct percent проц | ‰ | ppm | ppb | mm мм | cm см | m м | km км | µm μm um мкм | nm нм
| in inch inches " ″ дюйм дюйма дюймы дюймов дюйми дюймів
| ft | mil mils | mi miles | g г гр | kg кг | mg мг | µg μg ug мкг | t т
| lb | l л | ml мл | dm дм | mol моль | mmol ммоль | pa па | kpa кпа | mpa мпа | gpa гпа
| hpa гпа | bar бар | psi | ksi | atm атм | n н | kn кн | kgf кгс | j дж | v в | mv мв | kv кв
| a а | ma ма | ah ач | w вт | kw квт | kwh | ohm ом ω | kohm kω ком | mω мом | hz гц | db дб
| rpm | µs μs мксм | ms мс | hb | hrc | hv | °c °с ºc ºс ℃ degc
| °f ℉ degf fahrenheit | °k kelvin | ° deg град
| s sec с сек | min мин хв | hour h hr hrs hours ч час часа часы часов моточасы годин години
| day d days сут сутки дн день дня дни дней діб доба дні днів | week weeks нед недели тижні
| month mo months mos мес месяц месяца месяцы месяцев міс місяць місяці місяців
| quarter quarters квартал кварталы квартали
| year y yr yrs years год года годы лет рік роки років
| cycles cycle цикл цикла циклы циклов цикли циклів | pcs шт | $ usd | € eur | £ gbp
| units ед од | ₽ rub руб р | ₴ uah грн
"""
_UNITS = {name: unit.split()[0] for unit in _SPELLINGS.split("|")[::-1] for name in unit.split()}
_POWERS = {"2": "2", "²": "2", "3": "3", "³": "3"}
UNITS_HEADING = re.compile(
    r"units?(?: of .*)?|uom|ед\.? ?изм.*|единиц.*|од\.? ?вим.*|одиниц.*", re.IGNORECASE
)
THOUSAND = "1000 "
_THOUSANDS = re.compile(r"(тыс|тис|thousands?(?:of)?|[x×]?1000|k(?=h(?:rs?)?$|cyc))\.?(\D+)")
_LONGEST = 24
_NO_UNIT = re.compile("min|max|avg|sd|nom|old|new|мин|мін|макс|ср|нач|поч|ном")
_BRACKETED = re.compile(r"(.*\S)\s*[(\[]([^()\[\]]*)[)\]]")


@lru_cache(maxsize=1024)
def known_unit(text: str) -> str | None:
    """One spelling for all the ways to write a unit (`мг/л`, `mg/L`); None for other text."""
    if len(text) > _LONGEST:
        return None
    names, bare = [], "".join(text.lower().split())
    if many := _THOUSANDS.fullmatch(bare):
        # In Ukrainian, which "тис." is, "год" is an hour.
        unit = "hour" if (many[1], many[2].rstrip(".")) == ("тис", "год") else known_unit(many[2])
        return unit and THOUSAND + unit
    for part in re.split("[/·*]", bare):
        part = part.removesuffix(".")
        power = _POWERS.get(part[-1:], "")
        name = _UNITS.get(part[:-1] if power else part)
        if name is None:
            return None
        names.append(name + power)
    return "/".join(names)


def looks_like_unit(text: str) -> bool:
    """Whether text that stands where a unit may is one, known or not: `% of cement`, `MN`."""
    bare = text.lower().strip(" .")
    if _NO_UNIT.fullmatch(bare):
        return False
    words = [
        word for word in re.findall(r"[%°‰]|[^\W\d]+", bare) if word not in ("in", "a", "в", "с")
    ]
    return (bare.isalpha() and len(bare) <= 3) or any(map(known_unit, [bare, *words]))


def split_unit(name: str) -> tuple[str, str]:
    """A column's name and its trailing unit: `W, %`, `wall (mm)`, `t °C`, `thickness_in`."""
    name = " ".join(name.split())
    if len(name) > 200:
        return name, ""
    bracketed = _BRACKETED.fullmatch(name)
    if bracketed:
        stem, inner = split_unit(bracketed[1]) if "," in bracketed[1] else (bracketed[1], "")
        return stem.rstrip(" ,"), inner or bracketed[2].strip()
    stem, _, tail = name.rpartition(",")
    if stem and tail and not tail[0].isdigit():
        return stem.strip(), tail.strip()
    for gap in re.finditer(r"[ _/]|(?=[%°])", name):
        if gap.start() and known_unit(name[gap.end() :]):
            return name[: gap.start()].strip(), name[gap.end() :].strip()
    return name, ""
