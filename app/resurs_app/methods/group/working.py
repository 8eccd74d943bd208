"""The working of the method of similar units, with the numbers put in."""

from statistics import NormalDist

from resurs_app.analysis.task import Task
from resurs_app.language import _, formats, say
from resurs_app.language.formats import exact, number
from resurs_app.methods.group.form import DISTRIBUTIONS, GroupForm
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_engine.group import GroupResult, LifeFit

_DIGITS = 6


def working(task: Task[GroupForm], result: GroupResult) -> list[Block]:
    if not result.fits:
        return _without_failures(task, result)
    fit = result.fits[0]
    return [
        *_fits(task, result),
        *_stress_law(result, fit),
        Heading(_("Gamma-percent life")),
        Text(_("S(t) is the share of units that outlive t. The life L solves the second line.")),
        _survival_formula(fit.distribution, fit.scale, fit.sigma),
        _life_formula(task, result, number(fit.gamma_life)),
        *_bound(task, result, fit),
    ]


def _fits(task: Task[GroupForm], result: GroupResult) -> list[Block]:
    columns = [
        Column(_("Distribution")),
        Column("μ", lambda value: number(value, _DIGITS)),
        Column("σ"),
        Column(_("Log-likelihood"), lambda value: number(value, _DIGITS)),
        Column("AIC", lambda value: number(value, _DIGITS)),
        Column(say("Life at γ, {unit}", unit=task.unit.label), formats.about),
    ]
    rows: list[list[Value]] = [
        [_(DISTRIBUTIONS[f.distribution]), f.mu, f.sigma, f.log_likelihood, f.aic, f.gamma_life]
        for f in result.fits
    ]
    about = _(
        "The fit is by maximum likelihood, in which a working unit counts as a life longer than "
        "its time so far. μ and σ are the location and scatter of ln t. The first row is used; a "
        "lower AIC is a better fit."
    )
    blocks: list[Block] = [Heading(_("Fit to the lives")), Text(about), Listing("", columns, rows)]
    if result.inputs.data.last_working is not None:
        text = _("A failure found at an inspection counts by S(last seen working) − S(found).")
        blocks.append(Text(text))
    if result.inputs.data.entry is not None:
        text = _(
            "Units that failed before the record began are missing from it, so each row is divided "
            "by S(record began)."
        )
        blocks.append(Text(text))
    if weibull := result.weibull:
        text = task.say(
            "The Weibull scale, exp μ, is {scale:time}, and the shape, 1/σ, is {shape}.",
            scale=weibull.scale,
            shape=weibull.shape,
        )
        blocks.append(Text(text))
    return blocks


def _stress_law(result: GroupResult, fit: LifeFit) -> list[Block]:
    if not result.stress_curves:
        return []
    law, texts = f"μ = {number(fit.mu, _DIGITS)}", []
    if fit.activation_energy is not None:
        use = f"{exact(result.inputs.use_celsius)} + {exact(273.15)}"
        law += f" + (Eₐ/k) · (1/(θ + {exact(273.15)}) − 1/({use}))"
        text = say(
            "θ is the temperature in °C, k is Boltzmann's constant, and the activation energy Eₐ "
            "is {energy} eV.",
            energy=fit.activation_energy,
        )
        texts.append(text)
    if fit.load_exponent is not None:
        law += f" − n · ln(P / {exact(result.inputs.use_load)})"
        texts.append(say("P is the load, and the exponent n is {n}.", n=fit.load_exponent))
    return [Heading(_("From the test to the conditions in use")), Formula(law), *map(Text, texts)]


def _bound(task: Task[GroupForm], result: GroupResult, fit: LifeFit) -> list[Block]:
    z = NormalDist().inv_cdf(result.inputs.confidence)
    top, floor = (number(fit.log_likelihood - drop, _DIGITS) for drop in (0, z**2 / 2))
    bound = task.say(
        "The bound is the shortest L among all the fits whose log-likelihood ℓ is within z²/2 of "
        "the best, z being the normal quantile of {confidence:percent}.",
        confidence=result.inputs.confidence,
    )
    cautious = task.say(
        "Allowing also for the small number of failures, and for any choice of distribution made "
        "from them, gives a cautious life of {life:time_down}.",
        life=result.cautious_life,
    )
    life = task.unit.counted(formats.down(result.gamma_life_lower))
    return [
        Heading(_("Lower bound (likelihood ratio)")),
        Text(bound),
        Formula(f"ℓ ≥ {top} − {number(z)}² / 2 = {floor}  ⇒  L ≥ {life}"),
        Text(cautious),
    ]


def _without_failures(task: Task[GroupForm], result: GroupResult) -> list[Block]:
    shape, scale = result.inputs.shape, result.scale_lower
    assert shape is not None
    assert scale is not None
    about = say(
        "With a Weibull scale below η, the chance that no unit would have failed is under "
        "{risk:percent}. The sum is over every unit's time in service, while its record ran.",
        risk=1 - result.inputs.confidence,
    )
    power, confidence = exact(shape), exact(result.inputs.confidence)
    return [
        Heading(_("Lower bound with no failures")),
        Text(about),
        Formula(
            f"η = (Σ t^{power} / −ln(1 − {confidence}))^(1/{power}) = {number(scale, _DIGITS)}"
        ),
        Text(_("S(t) is the share of units that outlive t. The life L solves the second line.")),
        _survival_formula("weibull", scale, 1 / shape),
        _life_formula(task, result, formats.down(result.gamma_life_lower)),
    ]


def _survival_formula(distribution: str, scale: float, sigma: float) -> Formula:
    ratio = f"t / {number(scale, _DIGITS)}"
    if distribution == "weibull":
        return Formula(f"S(t) = exp(−({ratio})^{number(1 / sigma, _DIGITS)})")
    return Formula(f"S(t) = 1 − Φ(ln({ratio}) / {number(sigma, _DIGITS)})")


def _life_formula(task: Task[GroupForm], result: GroupResult, life: str) -> Formula:
    age = exact(result.inputs.age)
    share = f"S({age} + L) / S({age})" if result.inputs.age else "S(L)"
    return Formula(f"{share} = {exact(result.inputs.gamma)}  ⇒  L = {task.unit.counted(life)}")
