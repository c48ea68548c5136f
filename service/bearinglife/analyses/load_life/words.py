"""The conclusion and the warnings of a fit of life against load."""

from collections.abc import Sequence

from bearinglife.analyses.conditions import in_a_sentence, value_in_words
from bearinglife.analyses.load_life.schemas import Against, LifeAtLoad
from bearinglife.analyses.schemas import ConditionDifference
from bearinglife.errors import Notice, Phrase
from bearinglife.stats import LoadLifeBounds
from bearinglife.wording import UNIT_SYMBOLS, listed, significant

NOUNS = {
    "equivalent_load_n": "load",
    "load_ratio": "load ratio",
    "contact_stress_mpa": "contact stress",
}
UNITS = {"equivalent_load_n": "N", "load_ratio": None, "contact_stress_mpa": "MPa"}
_LIVES_IN_CONCLUSION = 3
_SIZE_FIELDS = ("dynamic_load_rating_n", "designation", "bearing_type", "pitch_diameter_mm")


def conclusion(
    found: LoadLifeBounds,
    asked: Sequence[LifeAtLoad],
    against: Against,
    life_unit: str,
    differences: Sequence[ConditionDifference],
) -> str:
    low, middle, high = (significant(found.exponent[level], 3) for level in (5, 50, 95))
    exponent = f"an exponent of {middle} (90 % interval {low} to {high})"
    if found.exponent[5] > 0:
        sentences = [f"Life falls with {NOUNS[against]}, by {exponent}."]
    else:
        sentences = [
            f"These tests do not show life falling with {NOUNS[against]}: they give {exponent}."
        ]
    if _mixes_sizes(differences, against):
        caution = "These are different bearings, so what follows does not hold for any one of them."
        sentences.insert(0, caution)
    elif differences:
        sentences.append(f"The tests differ in more than {NOUNS[against]}, which may affect it.")
    for life in asked[:_LIVES_IN_CONCLUSION]:
        low, middle, high = (significant(life.l10[level], 3) for level in ("5", "50", "95"))
        where = f"{_load(life.at, against)}{', by extrapolation' if life.extrapolated else ''}"
        sentences.append(
            f"At {where}, L10 is {middle} {UNIT_SYMBOLS[life_unit]} ({low} to {high})."
        )
    if found.power_law is None:
        sentences.append(
            "The power law is assumed: testing it takes 3 loads, and several bearings at one."
        )
    elif found.power_law.significant:
        sentences.append(
            f"But the power law fits these tests badly (p = {found.power_law.p_value:.2g})."
        )
    if found.equal_shapes and found.equal_shapes.significant:
        sentences.append(f"The shape is not the same at every {NOUNS[against]}.")
    return " ".join(sentences)


def doubts(found: LoadLifeBounds, against: Against) -> list[Notice]:
    notices, noun = [], NOUNS[against]
    if found.power_law and found.power_law.significant:
        message = (
            f"The power law fits badly: a scale for each {noun} fits significantly better "
            f"(p = {found.power_law.p_value:.2g}). The exponent is an average over the tested "
            "range, and the bounds do not cover the misfit. Look at the plot."
        )
        notices.append(Notice("power_law_rejected", message))
    if found.equal_shapes and found.equal_shapes.significant:
        message = (
            f"The shape changes with {noun} (p = {found.equal_shapes.p_value:.2g}), so L10 and L50 "
            "fall by different exponents, and the bounds do not hold. Look for several failure "
            "modes."
        )
        notices.append(Notice("shapes_differ", message))
    if not found.exact:
        message = (
            "The tests and bounds are approximate, since some campaigns did not stop at failures, "
            "or had many failures at one life."
        )
        notices.append(Notice("approximate_bounds", message))
    return notices


def extrapolation(
    lives: Sequence[LifeAtLoad], lowest: float, highest: float, against: Against
) -> list[Notice]:
    if not (outside := [_load(life.at, against) for life in lives if life.extrapolated]):
        return []
    message = (
        f"L10 at {listed(outside)} is an extrapolation, since units failed only from "
        f"{_load(lowest, against)} to {_load(highest, against)}. The bounds assume that the power "
        "law and the way of failing stay the same outside that range."
    )
    return [Notice("extrapolation", message)]


def other_differences(found: Sequence[ConditionDifference], against: Against) -> list[Notice]:
    if not found:
        return []
    advice: str = "Narrow the filter to tests that differ in nothing else."
    if _mixes_sizes(found, against):
        advice = Phrase("For bearings of several sizes, use {against=load_ratio}.")
    message = Phrase(
        "The tests differ in more than {}: also in {}. Any effect of that on life is taken for an "
        "effect of the {}. {}",
        NOUNS[against],
        in_a_sentence(found),
        NOUNS[against],
        advice,
    )
    return [Notice("conditions_differ", message)]


def _mixes_sizes(found: Sequence[ConditionDifference], against: Against) -> bool:
    return against == "equivalent_load_n" and any(each.field in _SIZE_FIELDS for each in found)


def _load(value: float, against: Against) -> str:
    return f"{'P/C = ' if against == 'load_ratio' else ''}{value_in_words(value, UNITS[against])}"
