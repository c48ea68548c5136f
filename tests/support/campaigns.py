"""Small campaigns for the service's tests."""


def failures(lives):
    return [{"life": life, "status": "failure"} for life in lives]


def campaign(key="lot-7", **fields):
    """Six failures among 30 bearings, stopped at the last failure."""
    lives = [410, 520, 640, 700, 830, 900]
    return {
        "key": key,
        "bearing_type": "deep_groove_ball",
        "life_unit": "hours",
        "conditions": {"speed_rpm": 6000, "dynamic_load_rating_n": 14800, "radial_load_n": 5000},
        "observations": [*failures(lives), {"life": 900, "status": "suspension", "count": 24}],
    } | fields


def summary(key, l10=100.0, tested=40, failures=40, shape=2.0, **fields):
    """By default a test that is strong enough for an ECL of 100."""
    values = {"tested": tested, "failures": failures, "l10": l10, "shape": shape}
    return {
        "key": key,
        "bearing_type": "deep_groove_ball",
        "life_unit": "mrev",
        "summary": values | {"estimate": "median_unbiased"},
    } | fields
