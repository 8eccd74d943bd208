"""From outcomes to the document that the report lays out."""

from collections.abc import Sequence

from resurs_app.analysis.inputs_listing import list_inputs
from resurs_app.analysis.run import Outcome
from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.forms import Entry
from resurs_app.language import _
from resurs_app.presentation.blocks import in_prose
from resurs_app.presentation.document import Document, Section
from resurs_app.presentation.status import Status
from resurs_app.project.details import DATE, PLACE, logo_of


def report_document(project: Entry, outcomes: Sequence[Outcome]) -> Document:
    def text(key: str) -> str:
        return str(project.get(key) or "").strip()

    details = [(_(field.label), field.text(project.get(field.key))) for field in (PLACE, DATE)]
    details.append((_("Inspector"), text("inspector")))
    return Document(
        title=text("title") or _("Residual life assessment"),
        details=[(label, value) for label, value in details if value],
        sections=[_section(outcome) for outcome in outcomes],
        inspector=text("inspector"),
        organisation=text("organisation"),
        logo=logo_of(project),
        conclusion=text("conclusion"),
    )


def _section(outcome: Outcome) -> Section:
    answer, method = outcome.answer, _(outcome.method.title)
    inputs = list_inputs(outcome)
    if answer is None:
        return Section(
            outcome.name,
            method,
            outcome.errors[0].text,
            failed=True,
            status=Status.UNKNOWN,
            verdict=Status.UNKNOWN.badge,
            inputs=inputs,
        )
    return Section(
        outcome.name,
        method,
        answer.sentence(),
        status=answer.verdict.status,
        verdict=answer.status_line(),
        elements=answer.brief_listing if isinstance(answer, SurveyAnswer) else None,
        remarks=in_prose(answer.remarks()),
        warnings=[warning.text for warning in outcome.warnings],
        inputs=inputs,
        assumptions=answer.assumptions(),
        charts=answer.charts(),
        working=answer.working(),
        seed=answer.seed,
    )
