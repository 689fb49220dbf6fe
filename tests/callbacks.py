"""A browser's requests, without the browser: for tests and benchmarks of the server alone."""

import http.client
import json
from urllib.parse import urlsplit

CALLBACK = "/_dash-update-component"


def order(output, **inputs):
    """The body that asks for one output, written as `id.property`, from stores' data."""
    name, part = output.split(".")
    given = [{"id": store, "property": "data", "value": value} for store, value in inputs.items()]
    changed = [f"{store}.data" for store in inputs]
    return {
        "output": output,
        "outputs": {"id": name, "property": part},
        "inputs": given,
        "changedPropIds": changed,
    }


def for_answer(fishery, levers="", path="/explore", whole=False, more=False):
    wanted = {"path": path, "fishery": fishery, "query": f"fishery={fishery}&{levers}"}
    flags = {name: True for name, is_set in (("whole", whole), ("more", more)) if is_set}
    return order("answer.data", wanted=wanted | flags)


def for_page(path, query=""):
    return order("page.children", route={"path": path, "query": query, "visit": 1})


def fetch(address, path, body=None):
    """The JSON at a path of a server on this machine. It raises unless the status is 200."""
    where = urlsplit(address)
    connection = http.client.HTTPConnection(where.netloc, timeout=120)
    try:
        content, headers = body and json.dumps(body), {"Content-Type": "application/json"}
        connection.request("POST" if body else "GET", where.path + path, content, headers)
        reply = connection.getresponse()
        assert reply.status == 200, reply.status
        return json.loads(reply.read())
    finally:
        connection.close()


def answer(address, *asked, **more):
    return fetch(address, CALLBACK, for_answer(*asked, **more))["response"]["answer"]["data"]
