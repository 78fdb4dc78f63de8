"""Reads pages as a browser would, so that tests post only what a page really offers."""

import html
import io
import re
from html.parser import HTMLParser

from pypdf import PdfReader


def text_of(response):
    return words_in(response.content.decode())


def words_in(markup):
    words = html.unescape(re.sub(r"<[^>]+>", " ", markup))
    return " ".join(words.split())


def body_of(response):
    return b"".join(response.streaming_content)


def pdf_text(content):
    pages = PdfReader(io.BytesIO(content)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


class _FormParser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms = []
        self.open_tag = self.name = None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self.forms.append({"action": attrs.get("action"), "data": {}, "names": set()})
        if not self.forms or "disabled" in attrs:
            return
        data, name = self.forms[-1]["data"], attrs.get("name")
        self.forms[-1]["names"].add(name)
        if tag == "input" and name and attrs.get("type") != "file":
            is_box = attrs.get("type") in ("checkbox", "radio")
            if not is_box or "checked" in attrs:
                data.setdefault(name, []).append(attrs.get("value", "on" if is_box else "") or "")
        elif tag in ("textarea", "select"):
            self.open_tag, self.name = tag, name
            data[name] = [""] if tag == "textarea" else []
        elif tag == "option" and (not data[self.name] or "selected" in attrs):
            data[self.name] = [attrs.get("value") or ""]

    def handle_endtag(self, tag):
        if tag == self.open_tag:
            self.open_tag = None

    def handle_data(self, text):
        if self.open_tag == "textarea":
            self.forms[-1]["data"][self.name][0] += text.removeprefix("\n")


class Form:
    """The page's first form after the masthead's, or the first that has the field `having`."""

    def __init__(self, client, response, having=None):
        parser = _FormParser()
        parser.feed(response.content.decode().partition("<main")[2])
        found = next(form for form in parser.forms if having is None or having in form["names"])
        self.client, self.response = client, response
        self.action = found["action"] or response.wsgi_request.get_full_path()
        self.data, self.names = found["data"], found["names"]

    @classmethod
    def open(cls, client, url, having=None):
        return cls(client, client.get(url, follow=True), having)

    def __getitem__(self, name):
        return self.data[name][0]

    def with_changes(self, changes):
        unknown = set(changes) - self.names
        assert not unknown, f"the form has no {unknown}"
        return {k: v for k, v in {**self.data, **changes}.items() if v is not None}

    def submit(self, changes=None, **named):
        data = self.with_changes({**(changes or {}), **named})
        return self.client.post(self.action, data, follow=True)

    def again(self, response, having=None):
        return Form(self.client, response, having)
