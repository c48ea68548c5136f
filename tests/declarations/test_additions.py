"""A made-up field, life model, fit method and analysis, each added by its one declaration."""

import json

import pytest

from tests.support.campaigns import campaign
from tests.support.commands import run_command
from tests.support.service import serving
from tests.web.browsing import Visitor

DETAIL = '    cage: Label | None = declare("Cage", headers="käfig", section=ABOUT)\n'
CONDITION = (
    '    spring_n: Positive | None = declare("Spring force", FORCE, headers="feder", '
    "section=GEOMETRY)\n"
)
OBSERVED = '    wear: NonNegative | None = declare("Wear")\n'
MODEL = """
from bearinglife.models.compute.formula import Formula

def life(campaign, load, sheet):
    spring = campaign.conditions.spring_n
    sheet.need("spring_n", spring)
    return spring and 0.36 * sheet.record_step("spring_force", spring)

FORMULA = Formula("springy", "Springy", "Made up.", life, own_inputs=("spring_n",))
"""
METHOD = (
    '    FitMethod("shortest", "Shortest life", "bearinglife.fits.compute.shortest:prepare"),\n'
)
SHORTEST = """
from bearinglife.stats import Simulation

def prepare(context):
    estimate = {"shape": 1, "scale": 1000, "l10": float(context.sample.lives.min())}
    fields = {"bounds": "none", "exact": False, "runs": 0, "shape": {}, "l10": {}}
    return Simulation.finished(context.result(estimate=estimate, **fields))
"""
ANALYSIS = '''
from bearinglife.analyses.base import Analysis
from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.models.selection import pin_selection
from bearinglife.schemas.common import Count, Request, Result
from bearinglife.stats import Simulation

class CensusRequest(Request):
    filter: CampaignFilter = CampaignFilter()
    times: Count = 1

class CensusResult(Result):
    conclusion: str
    total: int

class Census(Analysis[CensusRequest, CensusResult]):
    """Count the campaigns."""

    title = "Census"
    request_type = CensusRequest
    result_type = CensusResult

    def pin(self, connection, request):
        return pin_selection(connection, request.filter, [])

    def prepare(self, step, request, inputs):
        total = request.times * len(inputs.revision_ids)
        return Simulation.finished(CensusResult(conclusion=f"They make {total}.", total=total))
'''
CAMPAIGN = "campaigns/schemas/campaign.py"


@pytest.fixture(scope="module")
def extended(module_source):
    source = module_source
    source.insert(CAMPAIGN, "    material: Label", DETAIL)
    source.insert(CAMPAIGN, "    entry_life: ", OBSERVED)
    source.insert("bearings/schemas/conditions.py", "    f0: ", CONDITION)
    source.add("models/compute/formulas/springy.py", MODEL)
    source.insert("fits/methods.py", ")\nMETHODS = ", METHOD)
    source.add("fits/compute/shortest.py", SHORTEST)
    source.add("analyses/census/__init__.py", "")
    source.add("analyses/census/job.py", ANALYSIS)
    with serving(source.root / "data") as lab:
        values = campaign(cage="brass")
        values["conditions"]["spring_n"] = 777
        values["observations"][0]["wear"] = 0.25
        lab.post("/campaigns", values)
        lab.settle()
        yield lab


def printed(ran):
    assert ran.returncode == 0, ran.stderr
    return json.loads(ran.stdout)


def test_fields_are_stored_read_and_changed(extended):
    stored = extended.get("/campaigns/lot-7")
    assert (stored["cage"], stored["conditions"]["spring_n"]) == ("brass", 777)
    assert stored["observations"][0]["wear"] == 0.25
    assert extended.call("PATCH", "/campaigns/lot-7", {"cage": "steel"})["cage"] == "steel"
    schemas = extended.http.get("/openapi.json").json()["components"]["schemas"]
    for name in ("Campaign", "CampaignChange", "StoredCampaign"):
        assert "cage" in schemas[name]["properties"]


def test_fields_are_imported_by_their_header_words_and_exported(extended, tmp_path):
    file = tmp_path / "lot-8.csv"
    file.write_text("Life (h),Status,Wear,Käfig,Feder (kN)\n5,F,0.5,PA66,1.2\n9,F,,PA66,1.2\n")
    printed(extended.command("import", file, "--bearing-type", "deep_groove_ball", "--json"))
    stored = extended.get("/campaigns/lot-8")
    assert (stored["cage"], stored["conditions"]["spring_n"]) == ("PA66", 1200)
    assert stored["observations"][0]["wear"] == 0.5
    header = extended.send("GET", "/exports?campaign=lot-8").text.splitlines()[0]
    assert {"cage", "spring_n", "wear"} <= set(header.split(","))


def test_fields_are_on_the_form_and_the_page(extended):
    visitor = Visitor(extended)
    typed = {"cage": "bronze", "reason": "Looked again"}
    form = visitor.open("/campaigns/lot-7/edit")
    assert "conditions.spring_n" in form.forms[-1].names
    page = visitor.press(form, "Save as a new revision", typed)
    assert "Cage bronze" in page.text
    assert "Spring force (N) 777" in page.text
    assert "row.wear" in visitor.open("/campaigns/lot-7/correct").all("input", "name")


def test_model_is_scored_calculated_and_shown(extended):
    # 0.36 million revolutions for each newton take an hour at 6,000 rpm.
    [score] = extended.items("/campaigns/lot-7/scores", model="springy")
    assert score["calculated_l10"] == pytest.approx(777)
    flags = "--bearing-type deep_groove_ball --load-ratio 0.3 --spring-n 100 --model springy --json"
    assert printed(run_command("life", *flags.split()))["l10"] == pytest.approx(36)
    assert "Springy" in Visitor(extended).open("/models").text


def test_fit_method_is_offered_everywhere(extended, tmp_path):
    fit = extended.run("/campaigns/lot-7/fits", {"method": "shortest"})
    assert fit["estimate"]["l10"] == 410
    (file := tmp_path / "lives.csv").write_text("life,status\n7,F\n9,F\n")
    assert (
        printed(run_command("fit", file, "--method", "shortest", "--json"))["estimate"]["l10"] == 7
    )
    visitor = Visitor(extended)
    page = visitor.press(visitor.open("/campaigns/lot-7/fits"), "Fit", {"method": "shortest"})
    assert page.path == f"/campaigns/lot-7/fits/{fit['id']}"
    assert "Shortest life" in page.text


def test_analysis_has_a_route_a_command_and_pages(extended):
    one = {"filter": {"campaigns": ["lot-7"]}, "times": 2}
    assert extended.run("/analyses/census", one)["total"] == 2
    flags = ("--campaigns", "lot-7", "--times", 3, "--json")
    assert printed(extended.command("analyse", "census", *flags))["total"] == 3
    visitor = Visitor(extended)
    typed = {"filter.campaigns": "lot-7", "times": "4"}
    assert "They make 4." in visitor.press(visitor.open("/census"), "Calculate", typed).text
