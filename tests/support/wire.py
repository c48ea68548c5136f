"""Requests written byte by byte, as a client that breaks off or stalls would leave them."""

import http.client
import json
import socket

from tests.support.service import PATIENCE


def begin(lab, path, headers, body=b"", method="POST"):
    """A connection on which the head and this much of the body have been sent."""
    line = socket.create_connection(("127.0.0.1", lab.http.base_url.port), PATIENCE)
    headers = {"Host": "lab", "Authorization": f"Bearer {lab.token}"} | headers
    fields = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
    line.sendall(f"{method} {path} HTTP/1.1\r\n{fields}\r\n".encode() + body)
    return line


def answer(line):
    """The status, and the JSON or the text."""
    with line:
        response = http.client.HTTPResponse(line)
        response.begin()
        text = response.read().decode()
    is_json = "json" in response.headers["Content-Type"]
    return response.status, json.loads(text) if is_json else text


def break_off(line):
    line.shutdown(socket.SHUT_WR)
    return answer(line)
