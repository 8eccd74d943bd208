"""From outcomes to the document that the report lays out."""

from collections.abc import Sequence
from dataclasses import replace

from resurs_app.analysis.action_list import action_listing
from resurs_app.analysis.fallen_due import colour_today, due_today
from resurs_app.analysis.governing import analysis_names, governing_listing, judged_elements
from resurs_app.analysis.inputs_listing import list_inputs
from resurs_app.analysis.run import Outcome
from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.forms import Entry
from resurs_app.language import _
from resurs_app.presentation.blocks import in_prose
from resurs_app.presentation.document import Document, Section
from resurs_app.project.details import DATE, INSPECTOR, PARTICULARS, PLACE, logo_of
from resurs_app.project.term import assigned_term


def report_document(project: Entry, outcomes: Sequence[Outcome]) -> Document:
    def text(key: str) -> str:
        return str(project.get(key) or "").strip()

    fields = (*PARTICULARS[:2], PLACE, *PARTICULARS[2:5], DATE, INSPECTOR, PARTICULARS[5])
    details = [(_(field.label), field.text(project.get(field.key)).strip()) for field in fields]
    term, cautions = assigned_term(project, outcomes)
    appendix = project.get("appendix") is not False
    elements, names = judged_elements(outcomes), analysis_names(outcomes)
    return Document(
        title=text("title") or _("Residual life assessment"),
        details=[(label, value) for label, value in details if value],
        sections=[_section(*named, appendix) for named in zip(outcomes, names, strict=True)],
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


def _section(outcome: Outcome, name: str, appendix: bool) -> Section:
    answer, method = outcome.answer, _(outcome.method.title)
    inputs = list_inputs(outcome) if appendix else []
    if answer is None:
        reason, badge = outcome.errors[0].text, outcome.verdict.badge
        return Section(name, method, reason, True, badge.colour, badge, inputs=inputs)
    due = due_today(answer)
    section = Section(
        name,
        method,
        answer.sentence(),
        colour=colour_today(answer, due),
        verdict=answer.status_line(),
        remarks=in_prose([*filter(None, [due]), *answer.remarks()]),
        warnings=[warning.text for warning in outcome.warnings if not warning.is_routine],
        notes=[warning.text for warning in outcome.warnings if warning.is_routine],
        figures=answer.figures(),
        charts=answer.charts(),
        inputs=inputs,
        assumptions=answer.assumptions() if appendix else (),
        working=answer.whole_working() if appendix else (),
        seed=answer.seed,
    )
    if not isinstance(answer, SurveyAnswer):
        return section
    return replace(
        section,
        elements=answer.printed_listing,
        marks=[(note.mark, note.explanation()) for note in answer.notes],
        charts=[*filter(None, [answer.worst_chart()]), *section.charts],
    )
