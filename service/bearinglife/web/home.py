"""The first page: where the lab stands, and what to do next."""

from flask import Blueprint, Response

from bearinglife.http.context import current_work
from bearinglife.lab import overview
from bearinglife.rankings import actions as rankings
from bearinglife.rankings.schemas import RankingQuery
from bearinglife.verdicts.actions import running_tests
from bearinglife.web.rendering import page

routes = Blueprint("home", __name__)

_RECENT_CAMPAIGNS = 6
_RUNNING_TESTS = 20


@routes.get("/")
def home() -> Response:
    work = current_work()
    listed = rankings.list_rankings(work, RankingQuery()).items
    newest = [entry for entry in listed if entry.rerun_of is None]
    recent = overview.recent_campaigns(work, _RECENT_CAMPAIGNS)
    running = running_tests(work, _RUNNING_TESTS + 1)
    return page(
        "home.html",
        running=running[:_RUNNING_TESTS],
        more_are_running=len(running) > _RUNNING_TESTS,
        pending=any(test.standing.pending for test in running),
        totals=overview.totals(work),
        ranking=rankings.get_ranking(work, newest[0].id) if newest else None,
        recent=recent,
        bounds=overview.default_bounds(work, [campaign.key for campaign in recent]),
    )
