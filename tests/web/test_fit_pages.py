"""A fit's page and figures."""

from tests.support.campaigns import campaign, failures
from tests.web.browsing import Visitor


def test_after_an_upgrade_the_old_fit_and_scores_show_as_stale_until_there_are_new_ones(lab):
    lab.post("/campaigns", campaign(predicted_l10={"mine": 450}))
    lab.settle()
    lab.sql(
        "UPDATE fits SET engine_version = '1', result = (result::jsonb || %s::jsonb)::json",
        '{"engine_version": "1"}',
    )
    visitor = Visitor(lab)
    for address in ("/campaigns/lot-7", "/campaigns/lot-7/report"):
        text = visitor.open(address).text
        assert "This fit is stale" in text
        assert "mine stale" in text
    assert "h stale" in visitor.open("/campaigns").text

    visitor.press(visitor.open("/campaigns/lot-7"), "Fit and score it again")
    lab.settle()
    page = visitor.open("/campaigns/lot-7")
    assert "stale" not in page.text + visitor.open("/campaigns").text
    assert page.row("mine")[1] == "450.0"


def test_a_kept_figure_gains_a_new_models_mark(lab):
    lab.post("/campaigns", campaign())
    lab.settle()
    [fit] = lab.items("/campaigns/lot-7/fits")
    address = f"/campaigns/lot-7/fits/{fit['id']}/weibull.svg"
    assert "later: L10" not in lab.http.get(address).text
    assert lab.http.get(address.replace("lot-7", "other")).status_code == 404
    lab.call("PATCH", "/campaigns/lot-7", {"predicted_l10": {"later": 450}})
    lab.settle()
    assert "later: L10 450" in lab.http.get(address).text


def test_a_large_campaign_is_plotted_without_its_rows(lab):
    lab.post("/campaigns", campaign(observations=failures(range(1, 2002))))
    lab.settle()
    [fit] = lab.items("/campaigns/lot-7/fits")
    lab.sql("DELETE FROM observations")
    figure = lab.http.get(f"/campaigns/lot-7/fits/{fit['id']}/weibull.svg").text
    assert "Failures: median rank" in figure


def test_the_form_fits_a_lognormal_and_competing_modes(lab):
    rows = [
        row | {"failure_mode": mode}
        for mode, lives in (("<b>Cage", [20, 130, 420]), ("Spall", [310, 380, 470]))
        for row in failures(lives)
    ]
    lab.post("/campaigns", campaign(observations=rows))
    visitor = Visitor(lab)
    form = visitor.open("/campaigns/lot-7/fits")
    page = visitor.press(form, "Fit", {"method": "lognormal"})
    assert "The data cannot tell the lognormal from the Weibull" in page.text
    assert page.row("μ of ln life")[1] == "5.289"
    page = visitor.press(form, "Fit", {"method": "competing_modes"})
    assert "The combined L10 is at least" in page.text
    assert "Failures by mode: <b>Cage 3, Spall 3." in page.text
    assert "Competing failure modes" in visitor.open("/campaigns/lot-7/fits").text
