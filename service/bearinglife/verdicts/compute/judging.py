"""The verdict on a campaign's data."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from bearinglife import stats
from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.campaigns.schemas.requirement import Requirement
from bearinglife.errors import BearinglifeError, NoFitError, Notice, Phrase
from bearinglife.fits.compute import fit
from bearinglife.fits.compute.context import level_key
from bearinglife.fits.compute.layout import Layout, layout_of
from bearinglife.fits.schemas import FitRequest, FitResult
from bearinglife.verdicts.compute.sentences import Wording
from bearinglife.verdicts.schemas.verdict import VerdictResult

BoundaryOf = Callable[[stats.StoppingPlan], stats.StoppingBoundary]

_DEFAULT_FIT = FitRequest()
# Those of the fit's warnings that bear on a verdict.
_KEPT_WARNINGS = ("censored_modes_not_applied", "failures_without_mode", "shape_contradicted")


def judge(
    data: LifeData,
    requirement: Requirement,
    required_l10: float,
    *,
    request: FitRequest = _DEFAULT_FIT,
    fitted: FitResult | None = None,
    was_watched: bool = False,
    boundary_of: BoundaryOf = stats.stopping_boundary,
) -> VerdictResult:
    """`request` says how the data are read, and `fitted` is its result if the caller has it.

    `was_watched`: results were seen while the test ran, which may be why it ended.
    """
    layout = layout_of(data, request)

    def by_lives(sample: stats.Sample, stop: int | None) -> stats.Verdict:
        return stats.judge_requirement(
            sample,
            required_l10,
            running=_running(data, layout),
            stop_at_failures=stop,
            group_size=_group_size(data, request, layout),
            boundary_of=boundary_of,
            **requirement.model_dump(include={"confidence", "heads", "shape", "test_time"}),
        )

    sample, stop = layout.sample, requirement.stop_at_failures
    if sample is None:
        verdict = _by_summary(data, requirement, required_l10, request, fitted)
    elif layout.running or stop:
        verdict = _with_shape_checked(by_lives(sample, stop), data, requirement, request)
    else:
        by_fit = _by_bounds(data, requirement, required_l10, request, fitted, layout.failures)
        verdict = by_fit or by_lives(sample, None)
        was_fitted = verdict.rule == "bounds" and layout.failures > 0
        if was_watched and was_fitted and verdict.outcome != "undecided":
            verdict = _with_doubt(verdict, by_lives(sample, sample.tested))
    return _result(data, requirement, required_l10, layout, verdict)


def without_verdict(
    data: LifeData, requirement: Requirement, required_l10: float, cause: BearinglifeError
) -> VerdictResult:
    """Undecided, for data that cannot be read as a test; `cause` becomes its warning."""
    rows = data.observations
    layout = Layout(
        None,
        "general",
        tested=sum(row.count for row in rows),
        failures=sum(row.count for row in rows if row.status == "failure"),
        group_size=None,
        stops_at_failures=False,
    )
    notices = (Notice(cause.code, cause.message),)
    verdict = stats.Verdict("undecided", "bounds", requirement.confidence, False, notices=notices)
    return _result(data, requirement, required_l10, layout, verdict)


def _running(data: LifeData, layout: Layout) -> stats.Sample | None:
    rows = [row for row in data.observations if row.running]
    if not rows:
        return None
    # In sudden death, a row may stand for a whole group.
    mates = layout.running // sum(row.count for row in rows)
    counts = [mates * row.count for row in rows]
    return stats.Sample.of([row.life for row in rows], [False] * len(rows), counts)


def _group_size(data: LifeData, request: FitRequest, layout: Layout) -> int:
    """Above 1 for sudden death in equal groups, which a running test must declare."""
    size = layout.group_size or request.group_size or data.group_size
    if size is None and (request.design or data.design) == "sudden_death":
        size = layout.tested // len({row.group for row in data.observations})
    is_grouped = size and layout.tested % size == 0 and layout.failures <= layout.tested // size
    return size if size and is_grouped else 1


def _by_bounds(
    data: LifeData,
    requirement: Requirement,
    required_l10: float,
    request: FitRequest,
    fitted: FitResult | None,
    failures: int,
) -> stats.Verdict | None:
    """From the same bounds as the fit shows. None if the data or the method give none."""
    if failures < 2 and requirement.shape is None:
        return None
    levels = [round(100 - requirement.confidence, 9), requirement.confidence]
    lower, upper = map(level_key, levels)
    if fitted is None or lower not in fitted.l10:
        try:
            fitted = fit(
                data, request.model_copy(update={"levels": levels, "shape": requirement.shape})
            )
        except NoFitError:
            return None
    if lower not in fitted.l10:
        return None
    verdict = stats.verdict_from_bounds(
        required_l10,
        fitted.l10[lower],
        fitted.l10.get(upper),
        confidence=requirement.confidence,
        exact=fitted.exact,
    )
    return _with_notices(verdict, *_kept_warnings(fitted))


def _by_summary(
    data: LifeData,
    requirement: Requirement,
    required_l10: float,
    request: FitRequest,
    fitted: FitResult | None,
) -> stats.Verdict:
    assert data.summary is not None
    plain = requirement.model_copy(update={"shape": None})
    verdict = _by_bounds(data, plain, required_l10, request, fitted, data.summary.failures)
    verdict = verdict or stats.Verdict("undecided", "bounds", requirement.confidence, exact=False)
    if requirement.shape is None and requirement.stop_at_failures is None:
        return verdict
    message = Phrase(
        "A summary is judged by its bounds alone: {shape} and {stop_at_failures} need the lives."
    )
    return _with_notices(verdict, Notice("plan_not_applied", message))


def _with_shape_checked(
    verdict: stats.Verdict, data: LifeData, requirement: Requirement, request: FitRequest
) -> stats.Verdict:
    if requirement.shape is not None:
        with suppress(NoFitError):
            fitted = fit(data, request.model_copy(update={"shape": requirement.shape}))
            return _with_notices(verdict, *_kept_warnings(fitted))
    return verdict


def _with_doubt(verdict: stats.Verdict, by_repeated_looks: stats.Verdict) -> stats.Verdict:
    if by_repeated_looks.outcome == verdict.outcome:
        return verdict
    message = (
        "The test was watched while it ran, and had no planned stop. This verdict holds only if "
        "its end did not depend on the results; otherwise it is undecided."
    )
    return _with_notices(verdict, Notice("ended_without_plan", message))


def _kept_warnings(fitted: FitResult) -> list[Notice]:
    kept = (found for found in fitted.warnings if found.code in _KEPT_WARNINGS)
    return [Notice(warning.code, warning.phrase) for warning in kept]


def _with_notices(verdict: stats.Verdict, *notices: Notice) -> stats.Verdict:
    return replace(verdict, notices=(*verdict.notices, *notices))


def _result(
    data: LifeData,
    requirement: Requirement,
    required_l10: float,
    layout: Layout,
    verdict: stats.Verdict,
) -> VerdictResult:
    wording = Wording(verdict, requirement, required_l10, data.life_unit, layout)
    return VerdictResult.model_validate(
        vars(verdict)
        | {
            "required_l10": required_l10,
            "life_unit": data.life_unit,
            "conclusion": wording.conclusion(),
            "method": wording.method(),
            "tested": layout.tested,
            "failures": layout.failures,
            "running": layout.running,
            "censored_modes": layout.censored_modes,
            "requirement": requirement,
            "warnings": [vars(notice) for notice in verdict.notices],
        }
    )
