"""The report of one campaign."""

from collections.abc import Iterator

from bearinglife.attachments.actions import pictures_of
from bearinglife.campaigns.actions import list_observations
from bearinglife.campaigns.schemas.campaign import (
    DECLARED_FIELDS,
    OBSERVATION_FIELDS,
    Details,
    Observation,
)
from bearinglife.campaigns.schemas.revision import ObservationQuery, StoredCampaign
from bearinglife.fits import actions as fits
from bearinglife.fits.schemas import RefusedFit, StoredFit
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab import campaigns
from bearinglife.lab.fit_marks import stored_marks
from bearinglife.lab.words import as_given, named
from bearinglife.plots.weibull import probability_plot
from bearinglife.reports import fit_text
from bearinglife.reports.document import (
    Block,
    Bullets,
    Document,
    Facts,
    Grid,
    Picture,
    Section,
    statements,
)
from bearinglife.reports.schemas import ReportOptions
from bearinglife.scores.actions import scores_of_fit
from bearinglife.scores.schemas import Score
from bearinglife.verdicts.actions import standing_of
from bearinglife.wording import UNIT_SYMBOLS, counted, listed, significant

_MOST_ROWS = 1000
_MOST_PICTURES = 24
_MARKED_MODELS = 8
_LIVES = ("life", "last_good", "entry_life")


def campaign_document(work: UnitOfWork, key: str, options: ReportOptions) -> Document:
    if options.fit:
        fit: StoredFit | RefusedFit | None = fits.get_fit(work, key, options.fit)
    else:
        fit = fits.default_fit(work, key, options.revision)
    campaign = campaigns.get_campaign(work, key, fit.revision if fit else options.revision)
    document = Document(
        kind="Endurance test report",
        title=campaign.name or campaign.key,
        basis=f"Campaign {key}, revision {campaign.revision}",
        conclusion=[],
        customer=campaign.customer,
        revision=campaign.revision,
    )
    standing = standing_of(work, key, campaign.revision)
    if standing.pending:
        document.pending = "The verdict on this revision is not worked out yet."
    verdict = standing.verdict
    first = verdict.conclusion if verdict else document.pending or standing.problem
    document.conclusion += [first] if first else []
    document.conclusion += _state(campaign, has_verdict=verdict is not None)
    if isinstance(fit, StoredFit):
        document.conclusion += fit_text.conclusion(fit)
        document.sections += _results(work, fit, with_scores=options.scores)
    elif fit:
        document.conclusion.append(f"No life can be estimated. {statements([fit])[0]}")
    else:
        document.pending = "This revision is not fitted yet."
        document.conclusion.append(document.pending)
    warnings = [*(verdict.warnings if verdict else []), *getattr(fit, "warnings", [])]
    document.sections.append(Section("Limits of this result", [Bullets(statements(warnings))]))
    document.sections.append(Section("The test", [Facts(_facts(campaign)), campaign.notes or ""]))
    document.sections.append(Section("Data", list(_data(work, campaign))))
    document.sections.append(Section("Pictures", list(_pictures(work, key))))
    method = fit_text.method(fit) if isinstance(fit, StoredFit) else []
    document.sections.append(Section("Method", [*method, *([verdict.method] if verdict else [])]))
    return document


def _state(campaign: StoredCampaign, *, has_verdict: bool) -> Iterator[str]:
    if campaign.archived:
        yield "This campaign is archived."
    if campaign.running_units:
        running = counted(campaign.running_units, "unit")
        yield (
            f"This is an interim result: the test is still running, with {running} on the rig. "
            "The bounds below hold for one look only, so they do not decide a requirement."
        )
    # A verdict states them itself.
    if campaign.censored_modes and not has_verdict:
        modes = listed(campaign.censored_modes, "or", most=100)
        yield f"Failures by {modes} count as suspensions."


def _facts(campaign: StoredCampaign) -> list[tuple[str, str | None]]:
    shown_elsewhere = {"name", "customer", "requirement", "attributes"}
    details = campaign.model_dump(
        include=set(Details.model_fields) - shown_elsewhere, exclude_defaults=True
    )
    values = details | campaign.all_conditions | {"bearing_type": named(campaign.bearing_type)}
    return [
        *(
            (declared.title or name, as_given(values[name]))
            for name, declared in DECLARED_FIELDS.items()
            if name in values
        ),
        *campaign.attributes.items(),
        ("Tested", f"{counted(campaign.tested, 'unit')}, {counted(campaign.failures, 'failure')}"),
        ("Units in each sudden-death group", as_given(campaign.group_size or "")),
    ]


def _results(work: UnitOfWork, fit: StoredFit, *, with_scores: bool) -> Iterator[Section]:
    scores = scores_of_fit(work, fit.id) if with_scores else []
    scores.sort(key=lambda score: -score.ecl)
    lives = {score.model: score.calculated_l10 for score in scores[:_MARKED_MODELS]}
    plot = probability_plot(fit, stored_marks(work, fit), lives)
    picture = Picture(plot.render("png"), fit_text.plot_caption(fit))
    yield Section("Result", [picture, fit_text.bounds(fit)])
    if with_scores:
        yield Section("Life models on this test", list(_scores(scores)))


def _scores(scores: list[Score]) -> Iterator[Block]:
    if not scores:
        yield "No life model is scored on this fit."
        return
    unit = UNIT_SYMBOLS[scores[0].life_unit]
    rows = [
        [
            score.model,
            significant(score.calculated_l10, 3),
            significant(score.tested_l10 / score.calculated_l10, 3),
            f"{score.ecl:.1f}",
        ]
        for score in scores
    ]
    headings = ["Model", f"Calculated L10 ({unit})", "Tested over calculated", "ECL (%)"]
    yield Grid(headings, rows, numbers=(1, 2, 3))
    yield (
        "The Experimental Conformity Level (ECL) says how well the test confirms that a "
        "calculated life is safe to rate with; it does not say which model is right. No model "
        f"could score above {scores[0].ceiling:.1f} % on this test."
    )


def _data(work: UnitOfWork, campaign: StoredCampaign) -> Iterator[Block]:
    unit = UNIT_SYMBOLS[campaign.life_unit]
    if summary := campaign.summary:
        yield (
            f"Only a summary is known: L10 {as_given(summary.l10)} {unit} and shape "
            f"{as_given(summary.shape)} ({named(summary.estimate).lower()})."
        )
    query = ObservationQuery(revision=campaign.revision, limit=_MOST_ROWS)
    if not (rows := list_observations(work, campaign.key, query).items):
        return
    names = [
        name
        for name, declared in OBSERVATION_FIELDS.items()
        if name != "running" and any(getattr(row, name) != declared.default for row in rows)
    ]
    names.sort(key=lambda name: name != "specimen")
    headings = [
        f"{OBSERVATION_FIELDS[name].title}{f' ({unit})' if name in _LIVES else ''}"
        for name in names
    ]
    numbers = [place for place, name in enumerate(names) if name in (*_LIVES, "count")]
    yield Grid(headings, [[_cell(row, name) for name in names] for row in rows], numbers)
    if len(rows) < campaign.observation_rows:
        yield f"The first {len(rows):,} of {campaign.observation_rows:,} rows; the fit uses all."


def _cell(row: Observation, name: str) -> str:
    if name == "status":
        return "Running" if row.running else named(row.status)
    value = getattr(row, name)
    return "" if value is None else as_given(value)


def _pictures(work: UnitOfWork, key: str) -> Iterator[Block]:
    pictures = pictures_of(work, key, _MOST_PICTURES + 1)
    for picture in pictures[:_MOST_PICTURES]:
        about = picture.attachment
        specimen = f"Specimen {about.specimen}: " if about.specimen else ""
        yield Picture(picture.jpeg, f"{specimen}{about.caption or about.filename}", share=0.55)
    if len(pictures) > _MOST_PICTURES:
        yield f"Only the first {_MOST_PICTURES} pictures are shown."
