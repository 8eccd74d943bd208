"""Garble any word of a sheet: the answer is the same, a shorter life, or a question."""

import datetime
import random
import re

import pytest

from tests.app.intake import answered, computed, project_of, taken

DATE = {"format": 3, "date": "2024-12-31", "analyses": []}


def log(rng):
    rows = ["UT survey, all readings in inches", "In service: 2004"]
    rows.append("Circuit;Point;Design pressure;Nominal;Minimum allowed;2016;2020;2024;Remarks")
    for number in range(6):
        rate, name = rng.uniform(0.002, 0.006), rng.choice(["Mean", "Elbow", "Tee"]) + "x" * number
        walls = [f"{0.4 - rate * age:.3f}" for age in (12, 16, 20)]
        rows.append(f"West;{name};{rng.randint(90, 300)};0.4;0.2;{';'.join(walls)};")
    return rows, {}


def long_log(rng):
    rows = ["Line;Point;Date;Installed;Nominal, mm;Rejection thickness, mm;Wear, mm"]
    for line, start in (("North", 2012), ("South", 2013)):
        for point in "AB":
            rate = rng.uniform(0.05, 0.2)
            rows += [
                f"{line};{point};15.06.{year};2005;10;6;{rate * (year - 2005):.1f}"
                for year in range(start, 2025, 4)
            ]
    return rows, {}


def failures(rng):
    rows = ["Unit;Time, years;Failed;Count;Record began"]
    for number in range(10):
        life = rng.uniform(3, 12)
        failed = rng.random() < 0.7
        rows.append(f"Pump{'x' * number};{life:.1f};{int(failed)};{1 + 3 * failed};{life / 2:.1f}")
    return rows, {}


def dated_failures(rng):
    rows = ["Asset;Installed;Last seen working;Found failed"]
    for number in range(9):
        start = datetime.date(2005, 5, 17) + datetime.timedelta(rng.randint(0, 900))
        days = [start + datetime.timedelta(365 * years) for years in (0, 3 + number, 6 + number)]
        rows.append(";".join([f"V-{number}", *map(str, days)]))
    return rows, {}


def ledger(rng):
    rows = ["Year;Machine;Labour cost;Parts cost;Total"]
    for machine, growth in (("Digger", 900), ("Loader", 200)):
        for year in range(2016, 2024):
            labour, parts = (rng.randint(900, 1100) + growth * (year - 2016) for _part in "ab")
            rows.append(f"{year};{machine};{labour};{parts};{labour + parts}")
    return rows, {"limit": 25000}


def cores(rng):
    rows = ["Core;Depth, cm;Chloride, % of cement;Cover, mm;Threshold;Cracked"]
    for name in ("Pier", "Deck"):
        surface, cover = rng.uniform(1.5, 2.5), rng.randint(40, 55)
        rows += [
            f"{name};{depth};{surface * share:.2f};{cover};0.45;"
            for depth, share in ((0.5, 0.8), (1.5, 0.45), (2.5, 0.2), (3.5, 0.07))
        ]
    return rows, {"age": 20, "cover": 60}


def remaining(rows, keys, method=None):
    """None where the program asks, or cannot tell."""
    intake = taken("|".join(rows), DATE, method)
    if intake.questions or intake.problem:
        return None, None
    outcome = computed(intake, **keys)
    judged = outcome.answer and outcome.verdict.status != "unknown"
    return outcome.verdict.remaining if judged else None, outcome.method.key


@pytest.mark.parametrize("sheet", [log, long_log, failures, dated_failures, ledger, cores])
@pytest.mark.parametrize("seed", range(2))
def test_no_word_is_needed_for_safety(sheet, seed):
    rng = random.Random(seed)
    rows, keys = sheet(rng)
    life, method = remaining(rows, keys)
    assert life > 0
    words = sorted({word for row in rows for word in re.findall(r"[A-Za-z]{2,}", row)})
    for chosen in [*([word] for word in words), *(rng.sample(words, 3) for _trial in range(12))]:
        garbled = rows
        for word in chosen:
            nonsense = "".join(rng.choices("bgkzuvo", k=7))
            garbled = [re.sub(rf"\b{word}\b", nonsense, row) for row in garbled]
        found = remaining(garbled, keys, method)[0]
        assert found is None or found <= 1.02 * life, (chosen, garbled[:4])


HEAD = "Point;Min allowed, mm;01.06.2020;01.06.2024"
ROWS = "T1;6;10;9.6|T2;6;9.9;9.5|T3;6;10.1;9.7"


@pytest.mark.parametrize("verdict", ["leaks", "zorbled", "not ok"])
@pytest.mark.parametrize(
    "sheet",
    [
        f"UT survey|Line is VERDICT||{HEAD}|{ROWS}",
        f"UT survey - VERDICT||{HEAD}|{ROWS}",
        f"Vessel V-3 VERDICT||{HEAD}|{ROWS}",
        f"Vessel: V-3 (VERDICT)|Date: 01.06.2024||{HEAD}|{ROWS}",
        f"{HEAD}|{ROWS}|All above VERDICT|T4;6;10;9.7",
        f"{HEAD}|Line A|{ROWS}|Line B - VERDICT|{ROWS}",
        f"{HEAD}|{ROWS}|T4 (VERDICT);6;10;9.7",
        f"{HEAD}|{ROWS}|T4 VERDICT;6;10;9.7",
        f"{HEAD};Material|{ROWS.replace('|', ';A106|')};A106|T4;6;10;9.7;A106 VERDICT",
        "Point;T-min;Wall|01.06.2020|A;6;10|B;6;10|01.06.2024 line VERDICT|A;6;9.6|B;6;9.5",
        "Point;Date;T-min;Wall|A;2020;6;10|B;2020;6;10|A;2024;6;9.6|;it is VERDICT;;|B;2024;6;9.5",
    ],
)
def test_a_finding_is_asked_about_wherever_it_stands_and_whatever_its_word(sheet, verdict):
    asked = taken(sheet.replace("VERDICT", verdict), DATE).questions
    assert [verdict in question.text for question in asked] == [True]


@pytest.mark.parametrize(
    "title",
    [
        "Overhead crane hook inspection log",
        "UT survey|Client: Zorble Holdings|Inspector J. Ortiz|Vessel for flash steam V-3",
        "Протокол УЗТ № 4|Ресивер сжатого азота В-10, зав. № 4417, сталь 09Г2С",
    ],
)
def test_names_in_a_title_are_not_asked_about(title):
    assert taken(f"{title}||{HEAD}|{ROWS}|T4 elbow (top);6;10;9.7", DATE).questions == []


def test_an_answer_about_a_title_holds_until_the_title_says_more():
    title = "UT survey of {}|Northfield Petrochemical Works and Zorble Holdings{}||"
    first = answered(taken(title.format("01.06.2024", "") + f"{HEAD}|{ROWS}", DATE), "harmless")
    later = "Point;Wall, mm|T1;9.5|T2;9.4|T3;9.6"
    asked = [
        taken(title.format("01.06.2025", more) + later, project_of(first)).questions
        for more in ("", ", all scrapped")
    ]
    assert [*map(len, asked)] == [0, 1]
