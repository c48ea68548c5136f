"""Running tests for the service's tests."""

from tests.support.campaigns import campaign, failures
from tests.support.service import wait_for


def on_rig(life, count=1, **fields):
    return {"life": life, "status": "suspension", "count": count, "running": True} | fields


def running_test(key="lot-7", **fields):
    """Thirty bearings at 700 h, of which two have failed."""
    return campaign(key, observations=[on_rig(700, 28), *failures([410, 520])]) | fields


def verdict_of(lab, key="lot-7", **params):
    def answered():
        answer = lab.send("GET", f"/campaigns/{key}/verdict", params=params)
        assert answer.is_success, answer.text
        return answer.status_code == 200 and answer.json()

    return wait_for(answered, "the verdict")
