"""The terms that pages explain: on pointing at one, and in a list at the foot of the page."""

from functools import lru_cache

from flask import g
from markupsafe import Markup

_TERMS = {
    "L10": "The life by which 10 % of the bearings have failed.",
    "L10,10": "A lower bound: the true L10 lies below it with a confidence of only 10 %.",
    "L10,50": "The median-unbiased L10 of a test: the true L10 is as likely above as below.",
    "L10,90": "An upper bound: the true L10 lies below it with a confidence of 90 %.",
    "shape": "The Weibull slope β. The higher it is, the less the lives scatter.",
    "scale": "The Weibull scale η: the life by which 63.2 % have failed, beyond any threshold.",
    "threshold": "A life before which no bearing fails.",
    "suspension": "A unit that left the test unfailed. It shows that its life was longer.",
    "exact": "Exact bounds hold their stated confidence at any sample size. Tests stopped at a "
    "time or with irregular suspensions allow only approximate ones.",
    "ECL": "Experimental Conformity Level, 0 to 100 %: how well a test confirms a calculated L10. "
    "It is high where that life is neither too long (P1) nor too short (P2).",
    "P1": "The share failed at the calculated L10 on a pessimistic reading of the test (L10,10 "
    "and the 90 % bound of the shape). The ECL falls above 15 %, and is 0 from 25 %.",
    "P2": "The share failed at the calculated L10 on the median reading of the test (L10,50 and "
    "the median shape). The ECL falls below 8 %, and is 0 up to 3 %.",
    "ceiling": "The highest ECL that any calculated life could reach on a test. A low ceiling "
    "means a weak test, not a wrong model.",
    "expected ECL": "The mean ECL of a perfectly correct model on tests of this size and design.",
    "interval": "Nine in ten resamples of the campaigns give a mean ECL in this range.",
    "chance of best": "The share of resamples of the campaigns in which the model has the highest "
    "mean ECL.",
    "accuracy": "How well a model's lives, as given, predict each test from the others. Unlike "
    "the ECL, it counts a life that is too short as an error too.",
    "behind": "How far a model's log predictive score is below that of the most accurate one, ± "
    "its standard error. Within about 1.6 standard errors, their order may be chance.",
    "factor": "Tested over calculated life. Above 1 the model is too short, below 1 too long.",
    "scatter": "How much campaigns differ in ways that the model does not explain, in ln L10. At "
    "0.5, half of them lie within a factor of 1.45 of the model's corrected life.",
    "new campaign": "The range that holds true over calculated L10 of one more campaign, nine "
    "times in ten.",
    "separated": "Two models are separated if the 90 % interval of their difference in mean ECL "
    "excludes 0. Otherwise their order may be chance.",
    "median ratio": "The median over the campaigns of calculated L10 divided by tested L10,50. "
    "Below 1, the model is cautious.",
    "log error": "The root mean square of ln(calculated L10 / tested L10,50); 0.69 is a factor "
    "of 2. It breaks ties in mean ECL.",
    "stale": "The data, the predictions or the engine changed after this result was made. It is "
    "kept as it was.",
    "left out": "The model was calibrated again without this campaign before it was scored on it.",
    "p-value": "How often chance alone would give a difference this large.",
    "load-life exponent": "The p in L10 = (C/P)^p. ISO 281 takes 3 for ball and 10/3 for roller "
    "bearings.",
    "posterior": "How probable each exponent is, given the campaigns.",
    "sudden death": "The bearings run in groups, and each group stops at its first failure.",
    "a1": "The life at a higher reliability, as a share of L10.",
}


def term(name: str, shown: str | None = None) -> Markup:
    g.setdefault("terms", set()).add(name)
    return _link(name, shown)


@lru_cache(maxsize=1024, typed=True)
def _link(name: str, shown: str | None) -> Markup:
    link = Markup('<a class="term" href="#{}" title="{}">{}</a>')
    return link.format(_anchor(name), _TERMS[name], shown or name)


def terms_used() -> list[tuple[str, str, str]]:
    """The anchor, name and meaning of each term on the page so far."""
    used = g.get("terms", ())
    return [(_anchor(name), name, meaning) for name, meaning in _TERMS.items() if name in used]


def _anchor(name: str) -> str:
    return f"term-{name.lower().replace(' ', '-').replace(',', '-')}"
