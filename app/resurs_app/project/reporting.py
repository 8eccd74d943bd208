"""From outcomes to the document that the report lays out."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from resurs_app.analysis import changes
from resurs_app.analysis.action_list import action_listing
from resurs_app.analysis.basis import limits_of
from resurs_app.analysis.fallen_due import colour_today, due_today
from resurs_app.analysis.governing import analysis_names, governing_listing, judged_elements
from resurs_app.analysis.inputs_listing import list_inputs
from resurs_app.analysis.run import Outcome
from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.analysis.work_list import Item, work_list
from resurs_app.forms import Entry, Field
from resurs_app.language import _
from resurs_app.messages import Rank
from resurs_app.presentation.action import Action
from resurs_app.presentation.blocks import Column, Listing, in_prose
from resurs_app.presentation.document import Document, Section
from resurs_app.presentation.prompts import as_finding
from resurs_app.project.computing import latest_changes
from resurs_app.project.details import DATE, INSPECTOR, PARTICULARS, PLACE, logo_of
from resurs_app.project.term import assigned_term

_ONE_INSPECTION_DAYS = 45


def report_document(project: Entry, outcomes: Sequence[Outcome], folder: Path = Path()) -> Document:
    """`folder` is where the paths of tables start."""

    def text(key: str) -> str:
        return str(project.get(key) or "").strip()

    fields = (*PARTICULARS[:2], PLACE, *PARTICULARS[2:5], DATE, INSPECTOR, PARTICULARS[5])
    details = [
        (_label(field, outcomes), field.text(project.get(field.key)).strip()) for field in fields
    ]
    term, cautions = assigned_term(project, outcomes)
    appendix = project.get("appendix") is not False
    elements, names = judged_elements(outcomes), analysis_names(outcomes)
    if len(outcomes) == 1 and text("title") and not outcomes[0].entry.get("name"):
        names = [_(outcomes[0].method.title)]  # The title names the object better than its file.
    return Document(
        title=text("title") or _("Residual life assessment"),
        details=[(label, value) for label, value in details if value],
        sections=[
            _section(*named, appendix, folder) for named in zip(outcomes, names, strict=True)
        ],
        inspector=text("inspector"),
        organisation=text("organisation"),
        logo=logo_of(project),
        conclusion=text("conclusion"),
        term=term,
        cautions=cautions,
        conditions=text("conditions"),
        appendix=appendix,
        governing=governing_listing(elements),
        actions=action_listing(elements) if any(item.name for item in elements) else None,
    )


def _label(field: Field, outcomes: Sequence[Outcome]) -> str:
    """A date long after every reading is only that from which they are judged."""
    verdicts = (own for outcome in outcomes for own in outcome.verdicts().values())
    waits = ((own.as_of - own.read_on).days for own in verdicts if own.as_of and own.read_on)
    late = field is DATE and min(waits, default=0) > _ONE_INSPECTION_DAYS
    return _("Judged as of") if late else _(field.label)


def _section(outcome: Outcome, name: str, appendix: bool, folder: Path) -> Section:
    answer, method, verdict = outcome.answer, _(outcome.method.title), outcome.verdict
    inputs = list_inputs(outcome) if appendix else []
    gravity = verdict.priority[0]
    if answer is None:
        error, badge = outcome.errors[0], verdict.badge
        reason = _("The inputs are not complete.") if error.is_prompt else as_finding(error.text)
        return Section(
            name, method, reason, True, badge.colour, badge, inputs=inputs, gravity=gravity
        )
    due, work = due_today(answer), work_list(answer, outcome.warnings)
    changed = latest_changes(outcome, folder)
    remarks = [*filter(None, [due]), *answer.remarks()]
    section = Section(
        name,
        method,
        answer.sentence(),
        colour=colour_today(answer, due),
        verdict=answer.status_line(),
        remarks=in_prose(remarks),
        warnings=[as_finding(item.message.text) for item in work if not item.names],
        notes=[as_finding(warning.text) for warning in outcome.warnings if warning.is_routine],
        charts=answer.charts(),
        inputs=inputs,
        assumptions=answer.assumptions() if appendix else (),
        working=answer.whole_working() if appendix else (),
        seed=answer.seed,
        basis=limits_of(outcome),
        change="" if changed is None else changes.summary(changed),
        gravity=gravity,
    )
    if not isinstance(answer, SurveyAnswer):
        # A first table of figures is the answer itself, as a plan's is.
        figures = answer.figures()
        first = [block for block in figures[:1] if isinstance(block, Listing)]
        return replace(section, findings=first, figures=figures[len(first) :])
    worse = [own for own in changed or () if own.kind <= changes.Kind.SHORTER]
    findings = [_cautions(work), answer.written_remarks()]
    details = answer.details()
    return replace(
        section,
        remarks=in_prose([own for own in remarks if own not in details]),
        small_print=in_prose(details),
        elements=answer.printed_listing,
        figures=[*[changes.listing(worse, outcome.unit)] * bool(worse), *answer.figures()],
        marks=[(note.mark, note.explanation()) for note in answer.notes],
        charts=[*filter(None, [answer.worst_chart()]), *section.charts],
        findings=[listing for listing in findings if listing.rows],
        maps=answer.maps(),
    )


def _cautions(work: Sequence[Item]) -> Listing:
    """What may make a life too hopeful, where no line of the action list tells of it."""
    names: dict[str, list[str]] = {}
    for item in (own for own in work if own.message.rank <= Rank.UNSAFE):
        if item.badge and item.badge.action not in (Action.ACT, Action.MEASURE):
            names.setdefault(as_finding(item.message.text), []).extend(item.names)
    rows = [[", ".join(own), text] for text, own in names.items()]
    columns = [Column(_("Element")), Column(_("Warning"))]
    return Listing(_("Warnings about the other elements"), columns, rows)
