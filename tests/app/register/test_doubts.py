"""Tables that once gave a longer life than their clean twins."""

from pathlib import Path

import pytest

from resurs_app.project.computing import run_analysis
from resurs_app.project.editing import with_values
from tests.app.methods.test_log import entry

AGES = "time;wall|0;9|2;8.4|4;7.9"
DATES = "time;wall|06.2016;9|06.2018;8.4|06.2020;7.9"
HOURS = "{};wall|0;9|17.532;8.4|35.064;7.9"
NAMED = "point;time;wall|A;0;9|{0};2;8.9|B;0;9|{0};2;7"
WIDE = "point;2016;2020;{}|A;9;8.8;6.2"
COSTS = "time;{}|1;100|2;130|3;170|4;190|5;240|{}"


def outcome(analysis):
    return run_analysis({}, analysis, Path())


def life(analysis):
    return pytest.approx(outcome(analysis).verdict.remaining, rel=2e-3)


def of(method, table, **more):
    return {"method": method, "data": entry(table)["data"], **more}


@pytest.mark.parametrize(
    ("odd", "clean"),
    [
        *((entry(WIDE.format(h)), entry(WIDE.format(2024))) for h in ("2024*", "2024¹")),
        *(
            (entry(HOURS.format(heading)), entry(AGES))
            for heading in ("Наработка, тыс. ч", "time (1000 h)", "age, kh", "Вік, тис. год")
        ),
        (entry("Напрацювання, год;wall|0;9|17532;8.4|35064;7.9"), entry(AGES)),
        *(
            (entry(NAMED.format(sign), by="point"), entry(NAMED.format(""), by="point"))
            for sign in ("то же", "-//-", "〃", '"')
        ),
        (entry("time;wall;t, дюймы|0;9;0.23622|2;8.4;|4;7.9;", {"lower_limit": "t"}), entry(AGES)),
        (
            of("cost", COSTS.format("cost", "6;310|6;-50"), limit=500),
            of("cost", COSTS.format("cost", "6;260"), limit=500),
        ),
    ],
)
def test_a_plain_meaning_is_taken(odd, clean):
    assert outcome(odd).verdict.remaining == life(clean)


@pytest.mark.parametrize(
    ("odd", "choice", "clean"),
    [
        (entry("time;wall|6.2016;9|6.2018;8.4|6.202;7.9"), 0, entry(DATES)),
        (entry("time;wall|Jun-16;9|Jun-18;8.4|Jun-20;7.9"), 0, entry(DATES)),
        (entry("time;wall|160601;9|180601;8.4|200601;7.9"), 0, entry(DATES)),
        (entry("time;wall;Замер 2|0;9;9|4;8.8;7"), 0, entry("time;wall|0;9|4;7")),
        (
            of("group", "time;Состояние|3;0|4;0|5;0|9;1"),
            1,
            of("group", "time;failed|3;1|4;1|5;1|9;0"),
        ),
        (
            of("cost", COSTS.format("cost, тыс. руб", "6;260"), limit=500_000),
            0,
            of("cost", COSTS.format("cost", "6;260"), limit=500),
        ),
    ],
)
def test_a_doubt_is_asked_about_and_one_reply_settles_it(odd, choice, clean):
    (question,) = outcome(odd).errors
    settled = outcome(with_values(odd, question.replies[choice].edits))
    assert settled.verdict.remaining == life(clean)


@pytest.mark.parametrize("heading", ["2023/24", "31.06.2024", "Latest", "2O24"])
def test_a_survey_whose_heading_is_no_date_stops_the_answer(heading):
    assert heading in outcome(entry(WIDE.format(heading))).errors[0].text


def test_other_numbers_beside_the_surveys_are_not_asked_about():
    assert outcome(entry("point;OD;2016;2020;Min;Loss|A;12;9;8.8;8.8;0.2")).answer
