"""Known campaigns in random layouts are read rightly or asked about, and never stored wrongly."""

from collections import Counter

import pytest

from bearinglife.errors import InputError
from bearinglife.files import QuestionError
from tests.files.mixtures import mixture
from tests.files.samples import for_import

FIELDS = {"load": "radial_load_n", "speed": "speed_rpm", "temperature": "temperature_c"}


def outcome(written):
    try:
        found = for_import(written.content, bearing_type="deep_groove_ball").campaigns
    except QuestionError:
        return "asked"
    except InputError:
        return "refused"
    if len(found) != len(written.tests):
        return "wrong"
    for campaign, test in zip(found, written.tests, strict=True):
        units = [(round(u.life, 6), u.status == "failure") for u in campaign.observations]
        counts = {unit.count for unit in campaign.observations}
        if (sorted(units), counts, campaign.life_unit) != (sorted(test.units), {1}, "hours"):
            return "wrong"
        conditions = {FIELDS[name]: value for name, value in test.conditions.items()}
        read = campaign.conditions.model_dump(exclude_none=True)
        if read != pytest.approx(conditions if written.has_conditions else {}):
            return "wrong"
    return "right"


@pytest.mark.parametrize(("in_workbook", "files"), [(False, 400), (True, 25)])
def test_mixed_layouts_are_never_stored_wrongly(in_workbook, files):
    mixtures = [mixture(seed, in_workbook) for seed in range(files)]
    outcomes = list(map(outcome, mixtures))
    faults = [
        (seed, found, mixtures[seed].styles)
        for seed, found in enumerate(outcomes)
        if found not in ("right", "asked")
    ]
    assert faults == []
    plain = Counter(o for o, m in zip(outcomes, mixtures, strict=True) if not m.is_ambiguous)
    assert plain["right"] >= 0.8 * plain.total() > 0.3 * files
