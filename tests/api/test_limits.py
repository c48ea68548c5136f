import socket

import pytest

from tests.support.campaigns import campaign, failures, summary
from tests.support.service import serving


def test_body_above_the_limit_is_refused_before_it_is_sent(lab):
    head = (
        f"POST /api/v1/imports HTTP/1.1\r\nHost: lab\r\nAuthorization: Bearer {lab.token}\r\n"
        f"Content-Length: {10**9}\r\n\r\n"
    )
    with socket.create_connection((lab.http.base_url.host, lab.http.base_url.port), 30) as line:
        line.sendall(head.encode())
        assert line.recv(12) == b"HTTP/1.1 413"


@pytest.mark.parametrize("megabytes", [50.5, 60])
@pytest.mark.parametrize("chunked", [False, True])
def test_file_above_the_limit_gets_its_reason(lab, megabytes, chunked):
    content = b"5\n" * int(megabytes * 2**19)
    problem = lab.post("/imports", status=413, content=iter([content]) if chunked else content)
    assert "50 MB" in problem["detail"]
    assert lab.items("/campaigns") == []


@pytest.mark.parametrize(
    ("body", "named"),
    [
        (b"[" * 100_000, "nested"),
        (b'{"key": ', "not valid JSON"),
        (b"\xff\xfe", "JSON"),
        (b"[]", ""),
    ],
    ids=["deep", "cut", "binary", "list"],
)
def test_body_that_is_no_campaign_is_refused(lab, body, named):
    assert named in lab.post("/campaigns", status=422, content=body)["detail"]


def test_too_many_runs_are_refused_at_once(lab):
    lab.post("/campaigns", summary("large", tested=1000, failures=501))
    assert "runs" in lab.post("/campaigns/large/fits", {"runs": 10_000_001}, 422)["detail"]
    problem = lab.post("/campaigns/large/fits", {"runs": 10_000_000, "bounds": "pivotal"}, 422)
    assert "5,000,000,000" in problem["detail"]
    lab.post("/campaigns", campaign(observations=failures(range(1, 6000))))
    for kind in ("comparison", "pooling"):
        problem = lab.post(f"/analyses/{kind}", {"runs": 1_000_000}, 422)
        assert "5,000,000,000" in problem["detail"]


@pytest.mark.parametrize("query", ["limit=0", "limit=1&limit=2", "cursor=abc", "sate=queued"])
def test_bad_query_names_its_parameter(lab, query):
    answer = lab.send("GET", f"/jobs?{query}")
    assert answer.status_code == 422
    assert query.partition("=")[0] in answer.json()["detail"]


def test_full_queue_and_request_rate(folder):
    with serving(folder, workers=0, max_queued_jobs=2, requests_per_minute=20) as lab:
        hasty = lab.with_role("reader")
        lab.post("/campaigns", campaign())
        first, _ = (lab.post("/campaigns/lot-7/fits", {"seed": seed}) for seed in (1, 2))
        assert lab.post("/rankings", {}, 429)["code"] == "queue_full"
        # Data are never refused for the queue's sake.
        lab.post("/campaigns", campaign("another"), 201)
        lab.post(f"/jobs/{first['id']}/cancel")
        lab.post("/rankings", {}, 202)

        # Enough to pass the limit even if a new minute begins among them.
        answers = [hasty.send("GET", "/jobs") for _ in range(42)]
        assert {answer.status_code for answer in answers[:20]} == {200}
        refused = next(answer for answer in answers if answer.status_code == 429)
        assert 0 < int(refused.headers["Retry-After"]) <= 60
        lab.get("/jobs", 200)
