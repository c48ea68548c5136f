from prometheus_client.parser import text_string_to_metric_families

from tests.support.campaigns import campaign
from tests.support.service import Api, wait_for


def metrics(lab):
    families = text_string_to_metric_families(lab.http.get("/metrics").text)
    return {
        (sample.name, *sorted(sample.labels.values())): sample.value
        for family in families
        for sample in family.samples
    }


def test_readiness_needs_no_token_and_tells_the_parts_apart(lab):
    answer = Api(lab.url, None).http.get("/ready")
    assert answer.status_code == 200
    assert answer.json().items() >= {"database": "ok", "broker": "ok", "workers": 2}.items()


def test_metrics_add_up_over_the_web_processes(lab):
    counter = ("bearinglife_http_requests_total", "/api/v1/campaigns/<key:key>", "200", "GET")
    lab.post("/campaigns", campaign())
    lab.settle()
    before = metrics(lab).get(counter, 0)
    for _ in range(20):
        lab.call("GET", "/campaigns/lot-7", headers={"Connection": "close"})
    after = metrics(lab)
    assert after[counter] == before + 20
    assert (
        after[("bearinglife_campaigns",)]
        == after[("bearinglife_jobs", "scoring", "succeeded")]
        == 1
    )


def test_log_follows_a_request_into_its_job(lab):
    lab.post("/campaigns", campaign())
    # A job that made the default fit would queue its scoring, under the same id.
    lab.settle()
    job = lab.post("/campaigns/lot-7/fits", {}, headers={"X-Request-ID": "from-the-proxy"})

    def lines():
        found = [line for line in lab.process.log() if line.get("request_id") == "from-the-proxy"]
        return len(found) == 2 and {line["message"]: line for line in found}

    logged = wait_for(lines, "both lines of the log")
    assert (logged["request"]["status"], logged["step"]["job_id"]) == (202, job["id"])
