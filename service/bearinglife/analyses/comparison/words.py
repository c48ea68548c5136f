"""The conclusion and the warnings of a comparison."""

from collections.abc import Mapping, Sequence

from bearinglife.analyses.comparison.load import Loading
from bearinglife.analyses.comparison.schemas import LifeRatio
from bearinglife.analyses.compute import ConvertedLives, campaign_notices
from bearinglife.analyses.conditions import LOAD_FIELDS, in_a_sentence
from bearinglife.analyses.schemas import ConditionDifference
from bearinglife.errors import Notice, Phrase
from bearinglife.stats import Comparison
from bearinglife.wording import counted, listed, significant


def conditions(found: Sequence[ConditionDifference], loadings: Mapping[str, Loading]) -> str:
    sentence = (
        f"The tests differ in {in_a_sentence(found)}."
        if found
        else "No difference in the tests' conditions is recorded."
    )
    unknown = [key for key, loading in loadings.items() if not loading.known]
    if 0 < len(unknown) < len(loadings):
        return f"{sentence} The load of {listed(unknown)} is not known."
    return sentence


def conclusion(found: Comparison, ratios: Sequence[LifeRatio], level: float) -> str:
    """Of the clearest pair as tested, then after allowing for load, and last of the shapes."""
    best = min(ratios, key=lambda ratio: (ratio.p_value, -ratio.estimate))
    p_value, confidence = f"p = {best.p_value:.2g}", f"with {100 - level:g} % confidence"
    pair = _has(best, best.simultaneous_interval)
    if best.significant:
        clear = sum(ratio.significant for ratio in ratios)
        among = f" in {clear:,} of {counted(len(ratios), 'pair')}" if len(ratios) > 1 else ""
        sentences = [f"As tested, their L10 differ ({p_value}){among}: {pair}, {confidence}."]
    else:
        sentences = [
            f"These data show no difference in L10 at the {level:g} % level ({p_value}), which "
            f"does not prove that there is none: {pair}, {confidence}."
        ]
    sentences += _after_load(best, ratios)
    if found.equal_shapes.significant:
        sentences.append(f"Their shapes differ (p = {found.equal_shapes.p_value:.2g}).")
    else:
        shape = significant(found.common_shape_bounds[50], 3)
        sentences.append(f"The campaigns are consistent with one shape, about {shape}.")
        if found.equal_l10.significant and not best.significant:
            sentences.append(
                "Only if that shape really is common does McCool's test find that their L10 "
                f"differ (p = {found.equal_l10.p_value:.2g})."
            )
    return " ".join(sentences)


def warnings(
    found: Comparison,
    members: Sequence[ConvertedLives],
    ratios: Sequence[LifeRatio],
    common_shape_ratios: Sequence[LifeRatio],
    differences: Sequence[ConditionDifference],
) -> list[Notice]:
    notices = _load_notices(ratios, differences)
    if found.equal_shapes.significant:
        message = "The shapes differ, so the order of the campaigns may be another at L1 or L50."
        notices.append(Notice("shapes_differ", message))
    if fragile := [
        f"{ratio.campaign} over {ratio.reference}"
        for ratio in common_shape_ratios
        if ratio.simultaneous_interval[0] > 1 >= ratio.own_shapes_interval[0]
    ]:
        message = (
            f"The lead of {listed(fragile)} is significant only if the shape is really common, "
            "which small tests cannot prove. On their own shapes the L10 are not separated."
        )
        notices.append(Notice("rests_on_common_shape", message))
    if inexact := [member.key for member in members if not member.exact]:
        message = (
            f"The tests and bounds are approximate, since {listed(inexact)} did not stop at "
            "failures, or had many failures at one life."
        )
        notices.append(Notice("approximate_bounds", message))
    if small := [member.key for member in members if _is_small(member)]:
        message = (
            f"Too few units or failures for a firm L10 in {listed(small)}. Rely on the bounds."
        )
        notices.append(Notice("small_sample", message))
    return notices + campaign_notices([member.context for member in members])


def _is_small(member: ConvertedLives) -> bool:
    return any(notice.code == "small_sample" for notice in member.context.notices)


def _has(ratio: LifeRatio, interval: tuple[float, float]) -> str:
    low, high = (significant(end, 3) for end in interval)
    return f"{ratio.campaign} has {low} to {high} times the L10 of {ratio.reference}"


def _after_load(best: LifeRatio, ratios: Sequence[LifeRatio]) -> list[str]:
    adjusted = [(ratio, ratio.after_load) for ratio in ratios if ratio.after_load]
    if not adjusted:
        return []
    # The pair that was just named, unless another differs after the allowance and it does not.
    ratio, after = max(adjusted, key=lambda pair: (pair[1].significant, pair[0] is best))
    exponents = " and ".join(dict.fromkeys(f"{each:.3g}" for each in after.exponents))
    what = "load and speed" if after.allows_for_speed else "load"
    verdict = "still a difference" if ratio.significant else "a difference"
    return [
        f"After allowing for {what} (load-life exponent {exponents}), "
        f"{_has(ratio, after.simultaneous_interval)}, which "
        f"{f'is {verdict}' if after.significant else 'shows no difference'}."
    ]


def _load_notices(
    ratios: Sequence[LifeRatio], differences: Sequence[ConditionDifference]
) -> list[Notice]:
    if any(ratio.after_load for ratio in ratios):
        message = Phrase(
            "The loads differ, so the ratios as tested do not show which bearing is better. Those "
            "after allowing for load take the exponent as known; give {load_exponent} to try "
            "another."
        )
    elif any(each.field in LOAD_FIELDS for each in differences):
        message = Phrase(
            "The loads differ, so the ratios do not show which bearing is better. Allowing for "
            "load takes each test's load and, for different bearings, their ratings; for a test "
            "specimen, also give {load_exponent}."
        )
    else:
        return []
    return [Notice("loads_differ", message)]
