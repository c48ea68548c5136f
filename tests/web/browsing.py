"""A visitor without JavaScript, who sends forms with the fields that the page really has."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

import httpx

from tests.support.service import PATIENCE, wait_for


@dataclass
class HtmlForm:
    attributes: dict
    names: set = field(default_factory=set)
    values: dict = field(default_factory=dict)
    buttons: dict = field(default_factory=dict)


class Page(HTMLParser):
    def __init__(self, response):
        super().__init__()
        self.response, self.status, self.path = response, response.status_code, response.url.path
        self.elements, self.forms, self.rows, self._words = [], [], [], []
        self._open, self._chosen = {}, None
        self.feed(response.text)
        self.text = " ".join("".join(self._words).split())

    def all(self, tag, attribute):
        return [
            found[attribute] for name, found in self.elements if name == tag and attribute in found
        ]

    def row(self, start):
        return next(row for row in self.rows if row and row[0].startswith(start))

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        self.elements.append((tag, attributes))
        self._open[tag] = (attributes, len(self._words))
        if tag == "form":
            self.forms.append(HtmlForm(attributes))
        elif tag == "tr":
            self.rows.append([])
        elif tag == "input" and "name" in attributes:
            sent = attributes.get("type") not in ("checkbox", "radio", "file")
            self._add(attributes["name"], attributes.get("value"), sent or "checked" in attributes)
        elif tag == "select":
            self._chosen = None
        elif tag == "option" and (self._chosen is None or "selected" in attributes):
            self._chosen = attributes.get("value", "")

    def handle_endtag(self, tag):
        attributes, start = self._open.get(tag, ({}, 0))
        text = "".join(self._words[start:])
        if tag == "button":
            self.forms[-1].buttons[text] = attributes
        elif tag in ("td", "th"):
            self.rows[-1].append(" ".join(text.split()))
        elif tag == "textarea":
            self._add(attributes["name"], text.removeprefix("\n").replace("\n", "\r\n"))
        elif tag == "select":
            self._add(attributes["name"], self._chosen)
        if tag in ("dt", "dd", "td", "th"):
            self._words.append(" ")

    def handle_data(self, data):
        self._words.append(data)

    def _add(self, name, value, sent=True):
        self.forms[-1].names.add(name)
        if sent:
            self.forms[-1].values.setdefault(name, []).append(value or "")


class Visitor:
    """Signed in as the token of `client`, with a session cookie."""

    def __init__(self, client, *, signs_in=True):
        self.http = httpx.Client(
            base_url=client.url, follow_redirects=True, timeout=PATIENCE, trust_env=False
        )
        if signs_in:
            self.press(self.open("/login"), "Sign in", {"token": client.token})

    def open(self, address, status=200):
        page = Page(self.http.get(address))
        assert page.status == status, f"{address}: {page.text}"
        return page

    def press(self, page, button, typed=None, *, status=200, file=None):
        """Send the form that has this button, then wait as long as the page waits for a job."""
        form = next(form for form in page.forms if button in form.buttons)
        assert set(typed or ()) <= form.names
        pressed, values = form.buttons[button], form.values | (typed or {})
        if "name" in pressed:
            values[pressed["name"]] = pressed["value"]
        address = pressed.get("formaction") or form.attributes.get("action", page.path)
        if form.attributes.get("method") == "post":
            page = Page(self.http.post(address, data=values, files=file and {"file": file}))
        else:
            page = Page(self.http.get(address, params=values))
        assert page.status == status, page.text
        return self.settled(page) if page.all("main", "data-live") else page

    def settled(self, page):
        def reloaded():
            fresh = self.open(page.response.url)
            return not fresh.all("main", "data-live") and fresh

        return wait_for(reloaded, f"the job behind {page.path}")
