import pytest

from tests.support.campaigns import campaign
from tests.web.browsing import Visitor


def sign_in_link(lab):
    admin = Visitor(lab)
    page = admin.press(admin.open("/tokens"), "Make the token", {"name": "Lab 2"}, status=201)
    return next(word for word in page.text.split() if "/login?code=" in word)


def test_page_without_a_session_leads_to_sign_in_and_back(lab):
    visitor = Visitor(lab, signs_in=False)
    login = visitor.open("/campaigns?search=a%26b")
    assert login.path == "/login"
    page = visitor.press(login, "Sign in", {"token": f" {lab.token} "})
    assert (page.path, page.response.url.params["search"]) == ("/campaigns", "a&b")
    cookie = page.response.history[0].headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    assert lab.token not in cookie


def test_wrong_token_is_refused_without_being_shown(lab):
    visitor = Visitor(lab, signs_in=False)
    page = visitor.press(visitor.open("/login"), "Sign in", {"token": "mistyped"}, status=401)
    assert "unknown, expired or revoked" in page.text
    assert "mistyped" not in page.response.text
    assert not visitor.http.cookies


@pytest.mark.parametrize("target", ["//a.invalid", "/\\a.invalid", "https://a.invalid", "/\t/a"])
def test_sign_in_never_leads_to_another_site(lab, target):
    response = lab.http.post("/login", data={"token": lab.token, "next": target})
    lab.http.cookies.clear()
    assert response.headers["Location"] == "/"


def test_link_signs_in_one_browser_only(lab):
    link = sign_in_link(lab)
    first, second = Visitor(lab, signs_in=False), Visitor(lab, signs_in=False)
    assert "Lab 2" in first.press(first.open(link), "Sign in").text
    assert first.press(first.open(link), "Sign in").path == "/"
    assert "used already" in second.press(second.open(link), "Sign in", status=401).text


def test_preview_of_a_link_gets_no_session_and_leaves_it_usable(lab):
    link = sign_in_link(lab)
    preview, visitor = Visitor(lab, signs_in=False), Visitor(lab, signs_in=False)
    preview.http.head(link)
    preview.http.get(link)
    assert not preview.http.cookies
    assert "Lab 2" in visitor.press(visitor.open(link), "Sign in").text


@pytest.mark.parametrize(
    "headers",
    [{"Sec-Fetch-Site": "same-site"}, {"Origin": "https://a.invalid"}, {"Origin": "null"}],
)
def test_sign_in_form_of_another_site_is_refused(lab, headers):
    visitor = Visitor(lab, signs_in=False)
    assert (
        visitor.http.post("/login", data={"token": lab.token}, headers=headers).status_code == 403
    )


def test_form_without_this_sessions_csrf_token_stores_nothing(lab):
    visitor, other = Visitor(lab), Visitor(lab)
    visitor.press(other.open("/models"), "Add the model", {"key": "mine"}, status=403)
    assert visitor.http.post("/models", data={"key": "mine"}).status_code == 403
    lab.get("/models/mine", 404)


def test_signing_out_ends_the_session_on_the_server(lab):
    visitor = Visitor(lab.with_role("reader"))
    cookies = dict(visitor.http.cookies)
    visitor.press(visitor.open("/"), "Sign out")
    visitor.http.cookies.update(cookies)
    assert visitor.open("/").path == "/login"


def test_revoking_a_token_ends_its_session_and_is_in_the_audit_trail(lab):
    reader, admin = Visitor(lab.with_role("reader")), Visitor(lab)
    tokens = admin.open("/tokens")
    tokens.forms.reverse()
    assert admin.press(tokens, "Revoke").row("a reader")[4] == "revoked"
    assert reader.open("/").path == "/login"
    [_, entry] = admin.open("/audit?action=token.revoke").rows
    assert entry[4] == "a reader"


def test_pages_take_the_bearer_header(lab):
    lab.post("/campaigns", campaign())
    assert "lot-7" in lab.http.get("/campaigns").text
    assert lab.http.get("/", headers={"Authorization": "Bearer wrong"}).status_code == 401
