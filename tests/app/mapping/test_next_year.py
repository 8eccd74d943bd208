"""A later source lands on the right points, or asks."""

import datetime
import random

import pytest

from resurs_app.project.computing import latest_changes, run_analysis
from resurs_app.project.editing import with_values
from resurs_app.project.inspections import with_blank_inspection, without_source
from resurs_app.project.storage import read_project, write_project
from resurs_app.stored.log_grid import LogGrid
from tests.app.intake import answered, computed, project_of, taken

HEAD = "Circuit;CML;Nominal, mm;T-min, mm"
LOG = f"{HEAD};15.06.2016;15.06.2020|CDU-1;5;10;6;9,6;9,2|CDU-1;6;10;6;9;8,2|CDU-2;5;10;6;9,8;9,5"
TITLE = "Survey of 15.06.2024|"


@pytest.fixture
def project():
    return project_of(taken(LOG))


def last(outcome):
    return {name: own.reading.value for name, own in outcome.answer.verdicts().items()}


def lives(outcome):
    return {e["name"]: (e["gamma_life"], e["code_life"]) for e in outcome.record()["elements"]}


@pytest.mark.parametrize(
    "text",
    [
        f"{TITLE}TML #;Circuit ID;Reading|05;CDU 1;8,8|06;cdu-1;5,5|05;СDU2;9,3",
        f"{TITLE}Circuit;CML;Wall, in|CDU-1;5;0,346457|;6;0,216535|CDU-2;5;0,366142",
        f"{TITLE}Circuit;CML;Metal loss, mm|CDU-1;5;1,2|CDU-1;6;4,5|CDU-2;5;0,7",
        f"{TITLE}Zork;Blip;Glom|CDU-1;5;8,8|CDU-1;6;5,5|CDU-2;5;9,3",
        "Circuit;CML;Date;Wall|CDU-1;5;15.06.2020;9,2|;;15.06.2024;8,8|CDU-1;6;15.06.2020;8,2"
        "|;;15.06.2024;5,5|CDU-2;5;15.06.2020;9,5|;;15.06.2024;9,3",
    ],
)
def test_however_it_is_written_it_lands_on_its_points(project, text):
    intake = taken(text, project)
    assert (intake.review.match.again, intake.review.match.new) == (3, {})
    expected = {"CDU-1 / 5": 8.8, "CDU-1 / 6": 5.5, "CDU-2 / 5": 9.3}
    assert last(computed(intake)) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Circuit;CML;Wall|CDU-1;5;8,8", "no_date"),
        (f"{TITLE}Circuit;CML;Wall|CDU-1;5;0,346|CDU-1;6;0,217", "size_in_doubt"),
        (f"{TITLE}Circuit;CML;Zork|CDU-1;5;1,2|CDU-1;6;4,5", "size_in_doubt"),
        (f"{TITLE}Circuit;CML;Wall|CDU-1;5;8,8|CDU-1;6 elbow;5,5|CDU-2;5;9,3", "new_name"),
        ("Circuit;CML;15.06.2020|CDU-1;6;5,9", "other_readings"),
        (f"{TITLE}Circuit;CML;T-min, mm;Wall|CDU-1;6;5;5,5", "milder_limits"),
    ],
)
def test_what_does_not_fit_is_asked(project, text, code):
    assert taken(text, project).questions[0].code == code


def test_a_file_of_other_names_is_a_question_and_not_so_many_new_points(project):
    rows = "|".join(f"VDU-9;{number};9" for number in range(20, 40))
    (question,) = taken(f"{TITLE}Circuit;CML;Wall|{rows}", project).questions
    assert "Only 0 of the file's 20 names" in question.text


def test_a_confirmed_spelling_is_kept(project):
    text = "Survey of 15.06.{}|Circuit;CML;Wall|CDU-1;5;8,8|CDU-1;6 elbow;{}|CDU-2;5;9,3"
    project = project_of(answered(taken(text.format(2024, 7), project), "CDU-1 / 6"))
    assert last(computed(taken(text.format(2025, 6.5), project)))["CDU-1 / 6"] == 6.5


@pytest.mark.parametrize(("meant", "value"), [("corrects", 8.4), ("both", 8.2)])
def test_a_second_value_of_one_day_corrects_or_counts_too(project, meant, value):
    intake = taken("Circuit;CML;15.06.2020|CDU-1;6;8,4", project)
    assert "8.2 → 8.4" in intake.review.match.differences[0]
    assert last(computed(answered(intake, meant)))["CDU-1 / 6"] == value


def test_spots_match_by_name_and_never_by_place():
    log = "CML;T-min;Date;N;S|A;6;15.06.2016;9;8|A;6;15.06.2020;8,9;7,5"
    whole = computed(taken(f"{log}|A;6;15.06.2024;8,8;7"))
    for text in ("CML;S;N|A;7;8,8", "CML;Position;Reading|A;S;7|A;N;8,8"):
        outcome = computed(taken(TITLE + text, project_of(taken(log))))
        assert lives(outcome) == lives(whole)
        assert outcome.record()["elements"][0]["worst_part"] == "A / S"
    other = taken(f"{TITLE}CML;12h;6h|A;7;8,8", project_of(taken(log)))
    assert other.questions[0].code == "parameter_unread"
    other = taken(f"{TITLE}CML;Top;Bottom|A;7;8,8", project_of(taken(log)))
    assert other.questions[0].code == "new_spots"


def test_ages_in_months_join_ages_in_years():
    project = project_of(taken("CML;T-min;Age, years;Wall|A;6;1;9,5|A;6;2;9"))
    outcome = computed(taken("CML;Age, months;Wall|A;36;8,5", project))
    assert lives(outcome)["A"][1] == pytest.approx(5)


def test_what_changed_names_the_points_that_were_not_read(project):
    outcome = computed(taken(f"{TITLE}Circuit;CML;Wall|CDU-1;5;8,8|CDU-2;5;9,3", project))
    kinds = {change.name: change.kind.name for change in latest_changes(outcome, None)}
    assert kinds["CDU-1 / 6"] == "NOT_READ"


def test_the_same_file_again_adds_nothing(project):
    assert "no inspection that the table lacks" in taken(LOG, project).problem


def test_a_ledger_that_has_grown_counts_its_old_rows_once():
    rows = [f"{year};{100 + 10 * (year - 2015)}" for year in range(2015, 2024)]
    short, whole = ("|".join(["Year;Cost", *own]) for own in (rows[:6], rows))
    grown = computed(taken(whole, project_of(taken(short))), limit=300)
    assert grown.record()["slope"] == pytest.approx(10)


def test_a_source_is_saved_and_taken_out_again(project, tmp_path):
    grown = project_of(taken(f"{TITLE}Circuit;CML;Wall|CDU-1;6;5,5", project))
    write_project(grown, tmp_path / "a.resurs")
    assert read_project(tmp_path / "a.resurs") == grown
    assert without_source(grown, next(iter(grown["tables"])), 1) == project


def test_several_sources_are_one_grid_to_type_into(project):
    (name,) = project["tables"]
    project = project_of(taken(f"{TITLE}Circuit;CML;Wall|CDU-1;5;8,8", project))
    project = with_blank_inspection(project, name, datetime.date(2025, 6, 1))
    grid = LogGrid(project["tables"][name])
    assert (grid.row_count, [text[:4] for text in grid.headings[-4:]]) == (
        3,
        ["2016", "2020", "2024", "2025"],
    )
    edits = grid.edits({(1, len(grid.headings) - 2): "5,5", (2, len(grid.headings) - 1): "9,1"})
    project = with_values(project, {("tables", name, *path): v for path, v in edits.items()})
    found = last(run_analysis(project, project["analyses"][0], None))
    assert found == {"CDU-1 / 5": 8.8, "CDU-1 / 6": 5.5, "CDU-2 / 5": 9.1}


@pytest.mark.parametrize("seed", range(8))
def test_a_log_in_yearly_files_shuffled_and_respelt_gives_the_results_of_the_whole(seed):
    rng, years = random.Random(seed), [2012, 2016, 2020, 2024]
    walls = {
        (f"CDU-{circuit}", point): [
            round(10 - rate * (y - 2008) + rng.gauss(0, 0.02), 2) for y in years
        ]
        for circuit in (101, 102)
        for point in range(1, 6)
        for rate in [rng.uniform(0.05, 0.2)]
    }

    def wide(kept):
        head = ";".join([HEAD, *(f"15.06.{years[n]}" for n in kept)])
        rows = [
            ";".join(map(str, [*who, 10, 6, *(own[n] for n in kept)])) for who, own in walls.items()
        ]
        return "|".join([head, *rows])

    first, *others = rng.sample(range(4), 4)
    intake = taken(wide([first]))
    for number in others:
        gap, pad = rng.choice(["-", " ", ""]), rng.choice(["", "0"])
        rows = [
            f"{pad}{p};{c.replace('-', gap).lower()};{own[number]}" for (c, p), own in walls.items()
        ]
        rng.shuffle(rows)
        text = "|".join([f"Survey of 15.06.{years[number]}", "TML;Line;Reading, mm", *rows])
        intake = taken(text, project_of(intake))
    whole, found = lives(computed(taken(wide(range(4))))), lives(computed(intake))
    assert found.keys() == whole.keys()
    for name, own in whole.items():
        assert found[name] == pytest.approx(own, rel=1e-3)


def test_a_sheet_of_other_things_and_other_names_is_an_analysis_of_its_own(project):
    intake = taken("Beam;Age, years;Cover, mm;Carbonation, mm|K1;30;34;9|K2;30;36;8", project)
    assert not intake.destination.adding
