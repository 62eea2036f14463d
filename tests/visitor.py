"""A person at a real server, without the cost of a browser."""

import json
from html import unescape
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from tests.factories import PASSWORD


class Page(NamedTuple):
    status: int
    headers: dict
    text: str

    def json(self):
        return json.loads(self.text)


class Visitor:
    def __init__(self, installation, **headers):
        self.installation, self.headers = installation, {"Accept-Language": "en", **headers}
        self.cookies = {}

    def log_in(self, name, password=PASSWORD):
        self.get("/login/")
        return self.post("/login/", username=name, password=password)

    def get(self, path, **headers):
        return self._send("GET", path, None, headers)

    def post(self, path, headers=None, **fields):
        """Follows the redirect, as a browser would."""
        token = next(value for name, value in self.cookies.items() if name.endswith("csrftoken"))
        form = {"Content-Type": "application/x-www-form-urlencoded", **(headers or {})}
        page = self._send("POST", path, urlencode(fields | {"csrfmiddlewaretoken": token}), form)
        while page.status == 302:
            page = self.get(page.headers["Location"])
        return page

    def twin(self):
        """Another tab: the same login, with messages of its own."""
        twin = Visitor(self.installation, **self.headers)
        twin.cookies = dict(self.cookies)
        return twin

    def _send(self, method, path, body, headers):
        cookies = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        connection = HTTPConnection(urlsplit(self.installation.url).netloc, timeout=60)
        try:
            connection.request(method, path, body, self.headers | headers | {"Cookie": cookies})
            answer = connection.getresponse()
            for line in answer.headers.get_all("Set-Cookie", []):
                self.cookies |= {name: c.coded_value for name, c in SimpleCookie(line).items()}
            return Page(answer.status, answer.headers, unescape(answer.read().decode()))
        finally:
            connection.close()
