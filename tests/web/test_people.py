import re

from tests.web.browsing import Visitor


def signs_in(lab, page):
    """Whether the link on this page lets a new visitor in."""
    visitor = Visitor(lab, signs_in=False)
    code = re.search(r"/login\?code=([\w-]+)", page.text)[1]
    return visitor.http.post("/login", data={"code": code}).status_code == 200


def test_colleague_is_added_and_a_lost_link_is_replaced(lab):
    admin = Visitor(lab)
    assert "/tokens" in admin.open("/campaigns").all("a", "href")
    typed = {"name": "Night shift", "role": "writer"}
    lost = admin.press(admin.open("/tokens"), "Add the colleague", typed, status=201)
    colleague = lab.items("/tokens")[-1]
    people = admin.open("/tokens")
    people.forms = [form for form in people.forms if f"/{colleague['id']}/" in str(form.attributes)]
    new = admin.press(people, "New sign-in link", status=201)
    assert (signs_in(lab, lost), signs_in(lab, new), signs_in(lab, new)) == (False, True, False)
    assert lab.items("/tokens")[-1] == colleague


def test_link_is_not_replayed_and_a_revoked_token_gets_none(lab):
    path = f"/tokens/{lab.post('/tokens', {'name': 'Night shift'})['id']}"
    once = {"Idempotency-Key": "k"}
    assert lab.post(f"{path}/link", headers=once)["path"].startswith("/login?code=")
    assert lab.post(f"{path}/link", headers=once)["path"] is None
    lab.post(f"{path}/revoke")
    lab.post(f"{path}/link", status=409)
