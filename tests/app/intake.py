"""A sheet taken in as the window and `resurs import` take it, with nothing but the proposal."""

from pathlib import Path

from resurs_app.project.computing import run_analysis
from resurs_app.project.intake import Intake, destinations
from resurs_app.project.storage import new_project


def taken(source, project=None, method=None):
    """`source` is a file, or a text whose rows are parted by bars."""
    project = project or new_project()
    source = source if isinstance(source, Path) else source.replace("|", "\n")
    new = (own for own in destinations(project) if not own.adding)
    chosen = next((own for own in new if own.entry["method"] == method), None)
    return Intake(project, source, chosen).read()


def answered(intake, *values):
    """Gives the first open question each of these answers in turn."""
    for value in values:
        replies = intake.questions[0].replies
        reply = next((own for own in replies if own.value == value), None)
        intake = intake.replied(reply or next(own for own in replies if own.prompt).typed(value))
    return intake


def project_of(intake):
    assert [question.text for question in intake.questions] == []
    assert intake.problem == ""
    return intake.applied()


def computed(intake, **keys):
    project = project_of(intake)
    return run_analysis(project, {**keys, **project["analyses"][-1]}, Path())


def roles(intake):
    return {use["column"]: use["role"] for use in intake.state.in_view["roles"]}
