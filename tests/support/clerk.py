"""A person at a real server, who fills in the forms that it sends."""

import time
from html.parser import HTMLParser

import requests
from django.test import Client


class Forms(HTMLParser):
    """Each form's action with the fields that it would send untouched."""

    def __init__(self, html):
        super().__init__()
        self.forms, self.select = [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        said = dict(attributes)
        if tag == "form":
            self.forms.append((said.get("action"), {}))
        elif tag == "select":
            self.select = said.get("name")
        elif tag == "option" and self.select and ("selected" in said or self.select not in self.forms[-1][1]):
            self.forms[-1][1][self.select] = said["value"]
        elif tag == "input" and "name" in said and (said.get("type") not in ("checkbox", "radio") or "checked" in said):
            self.forms[-1][1][said["name"]] = said.get("value") or ""

    def handle_endtag(self, tag):
        if tag == "select":
            self.select = None


def fields_of(response, having):
    """Of the form that has a field of this name, or an action that ends so."""
    forms = Forms(response.text).forms
    return next(fields for action, fields in forms if having in fields or (action or "").endswith(having))


class Clerk:
    def __init__(self, address, user):
        (client := Client()).force_login(user)
        self.address = address
        self.cookies = {"sessionid": client.cookies["sessionid"].value, "django_language": "en"}

    def request(self, method, path, **options):
        with requests.Session() as session:
            session.trust_env = False
            session.cookies.update(self.cookies)
            response = session.request(method, self.address + path, timeout=240, **options)
        self.cookies |= {cookie.name: cookie.value for cookie in session.cookies if cookie.name == "csrftoken"}
        assert response.status_code == 200, f"{method} {path} gave {response.status_code}"
        return response

    def form(self, path, having):
        return fields_of(self.request("GET", path), having)

    def post(self, path, fields, **options):
        return self.request("POST", path, data=fields, **options)

    def wait(self, page, every=0.2):
        """The page that a job's page leads to in the end."""
        deadline = time.monotonic() + 240
        while 'hx-trigger="every' in page.text:
            assert time.monotonic() < deadline, "the job never ended"
            time.sleep(every)
            page = self.request("GET", page.url.removeprefix(self.address))
        return page

    def edit(self, code, year, tonnes):
        """The address and the fields that change one year of `own_figures`."""
        path = f"/areas/{code}/data/values/own_emissions/"
        fields = self.form(path, "revision")
        (box,) = [name for name, text in fields.items() if name.endswith(f"-{year}") and text]
        return path, fields | {box: str(tonnes), "source": "survey"}

    def upload(self, code, years):
        """The address and the fields that apply a file of these years' population."""
        path = f"/areas/{code}/upload/"
        lines = ["area,year,indicator,breakdown,value,unit,source"]
        lines += [f"{code},{year},population,,1000,person,register" for year in years]
        self.wait(self.post(path, self.form(path, "/upload/"), files={"files": ("people.csv", "\n".join(lines))}))
        return path, self.form(path, "apply")
