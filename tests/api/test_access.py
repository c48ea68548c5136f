import re
from datetime import UTC, datetime, timedelta

from bearinglife.runtime.settings import Settings
from bearinglife.server.application import create_app
from tests.support.campaigns import campaign, failures
from tests.support.service import Api, wait_for

OPEN = re.compile(r"/(health|ready|login|docs|openapi\.json)$|/(static|docs)/")
FOR_ADMINS = re.compile(r"(/api/v1)?/(tokens|audit)")
# Pages that hold nothing but a form for writing.
FORMS = re.compile(r"/(new-\w+|(campaigns|bearings)/[^/]+/(edit|correct))$")


def routes(lab):
    """Each method and address of the application. Nothing is stored under these keys and ids."""
    app = create_app(Settings(database_url=lab.database_url, broker_url=lab.broker_url))
    for rule in app.url_map.iter_rules():
        path = re.sub(r"<any\(\W*([\w-]+)[^>]*>", r"\1", rule.rule)
        path = re.sub(r"<[^>]+>", "987654321", path)
        for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
            yield method, path


def roles_allowed(method, path):
    if (
        FOR_ADMINS.match(path)
        or path == "/letterhead"
        or ("/letterhead" in path and method != "GET")
    ):
        return {"admin"}
    if (method == "GET" and not FORMS.match(path)) or path.endswith(("/logout", "/calculator")):
        return {"admin", "writer", "reader"}
    return {"admin", "writer"}


def test_every_route_and_page_with_no_token_a_revoked_one_and_each_role(lab):
    revoked = lab.post("/tokens", {"name": "gone", "role": "admin"})
    lab.post(f"/tokens/{revoked['id']}/revoke")
    strangers = [Api(lab.url, token) for token in (None, revoked["token"], "blt_unknown")]
    callers = {role: lab.with_role(role) for role in ("reader", "writer", "admin")}
    guarded = [(method, path) for method, path in routes(lab) if not OPEN.match(path)]
    assert len(guarded) > 60
    for method, path in guarded:
        for stranger in strangers:
            answer = stranger.http.request(method, path)
            to_sign_in = answer.headers.get("Location", "").startswith("/login")
            is_page = not path.startswith(("/api/", "/metrics"))
            assert answer.status_code == 401 or (is_page and to_sign_in), (method, path)
        for role, caller in callers.items():
            status = caller.http.request(method, path).status_code
            assert status != 401, (role, method, path)
            assert status < 500, (role, method, path)
            assert (status != 403) == (role in roles_allowed(method, path)), (role, method, path)


def test_token_expires(lab):
    soon = datetime.now(UTC) + timedelta(seconds=3)
    reader = lab.with_role("reader", expires_at=soon.isoformat())
    wait_for(lambda: reader.send("GET", "/campaigns").status_code == 401, "the expiry", 30)
    assert datetime.now(UTC) >= soon


def test_secrets_reach_neither_the_database_nor_the_log(lab):
    request, headers = {"name": "rig", "role": "writer"}, {"Idempotency-Key": "k"}
    secret = lab.post("/tokens", request, headers=headers)["token"]
    assert lab.post("/tokens", request, headers=headers)["token"] is None
    rig = Api(lab.url, secret)
    rig.post("/campaigns", campaign())
    # A careless script puts its token into the address.
    careless = rig.send("GET", f"/campaigns/{secret}?token={secret}").headers["X-Request-ID"]
    rig.send("GET", f"/campaigns/{lab.token}")
    lab.settle()
    log = lab.process.output()
    tables = lab.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
    stored = str([lab.sql(f"SELECT * FROM {table}") for [table] in tables])
    assert careless in log
    assert "lot-7" in stored
    for token in (secret, lab.token):
        assert token not in log
        assert token not in stored


def test_every_write_is_in_the_audit_trail(lab):
    writer = lab.with_role("writer")
    summary = "campaign,life (h),bearing_type\nb,5,test_specimen\n"
    writes = [
        ("POST", "/campaigns", {"json": campaign()}),
        ("PATCH", "/campaigns/lot-7", {"json": {"name": "Seven"}}),
        ("POST", "/campaigns/lot-7/observations", {"json": failures([5])}),
        ("PUT", "/campaigns/lot-7/observations", {"json": failures([5, 6, 9])}),
        ("POST", "/campaigns/lot-7/fits", {}),
        ("POST", "/models", {"json": {"key": "own"}}),
        ("POST", "/models/own/predictions", {"json": {"predictions": {"lot-7": 5}}}),
        ("POST", "/models/own/fitted-on", {"json": {"campaigns": ["lot-7"]}}),
        ("POST", "/imports", {"content": summary}),
        ("POST", "/rankings", {}),
        ("POST", "/analyses/reliability", {"json": {"l10": 5}}),
    ]
    for method, path, options in writes:
        answer = writer.http.request(method, f"/api/v1{path}", **options)
        assert answer.is_success, answer.text
        newest = lab.get("/audit", limit=1)["items"][0]
        assert (newest["request_id"], newest["author"]) == (
            answer.headers["X-Request-ID"],
            "a writer",
        )
    assert len(lab.items("/audit", target="lot-7")) == 4
    lab.post(f"/tokens/{newest['token_id']}/revoke")
    assert lab.get("/audit", limit=1)["items"][0]["action"] == "token.revoke"
