"""The web server as phones, proxies and accidents meet it."""

import asyncio
import os
import re
import signal
import socket
import ssl
import subprocess
from contextlib import ExitStack, closing
from http.client import HTTPConnection, HTTPSConnection
from urllib.parse import urlsplit

import pytest

from roster_site.web_server import gateway
from roster_site.web_server.environ import environ_of
from tests.servers import Installation, children_of, free_port, wait_for
from tests.visitor import Visitor

processes = pytest.mark.processes
FORM = b"POST /login/ HTTP/1.1\r\nHost: localhost\r\nCookie: csrftoken=" + b"b" * 32 + b"\r\n"
FORM += b"Content-Type: application/x-www-form-urlencoded\r\n"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("web"))
    # As macOS starts a program.
    installation.command = ["sh", "-c", 'ulimit -Sn 256; exec "$@"', "sh", *installation.command]
    installation.serve()
    yield installation
    installation.stop()


def connect(site):
    return socket.create_connection(("127.0.0.1", urlsplit(site.url).port), timeout=20)


def web_processes(server):
    return children_of(server, "--multiprocessing-fork")


@processes
def test_phones_that_keep_connections_open_leave_room_for_the_next(site):
    with ExitStack() as phones:
        for _ in range(900):
            phones.enter_context(connect(site))
        with connect(site) as visitor:
            visitor.sendall(b"GET /login/ HTTP/1.1\r\nHost: localhost\r\n\r\n")
            assert visitor.recv(12) == b"HTTP/1.1 200"


@processes
def test_stalled_uploads_hold_up_nobody_and_can_still_finish(site):
    body = b"csrfmiddlewaretoken=" + b"b" * 32
    with ExitStack() as stack:
        phones = [stack.enter_context(connect(site)) for _ in range(40)]
        for phone in phones:
            phone.sendall(FORM + b"Content-Length: %d\r\n\r\n" % len(body) + body[:9])
        assert Visitor(site).get("/login/").status == 200
        phones[0].sendall(body[9:])
        assert phones[0].recv(12) == b"HTTP/1.1 200"


@processes
def test_half_a_form_never_reaches_the_site(site):
    half = b"csrfmiddlewaretoken=" + b"b" * 32 + b"&username=half&password=wro"
    with connect(site) as phone:
        phone.sendall(FORM + b"Content-Length: %d\r\n\r\n" % (len(half) + 2) + half)
        phone.shutdown(socket.SHUT_WR)
        assert phone.recv(12) != b"HTTP/1.1 200"
    Visitor(site).log_in("whole", "wrong")
    assert site.sql("SELECT count(*) FROM axes_accessattempt") == [(1,)]


@processes
def test_a_body_that_does_not_tell_its_length_has_the_same_limit(site):
    with connect(site) as phone:
        phone.sendall(FORM + b"Transfer-Encoding: chunked\r\n\r\n")
        size = 20 * 2**20 + 1
        phone.sendall(b"%x\r\n" % size + b"x" * size)
        assert phone.recv(12) == b"HTTP/1.1 413"


@processes
def test_a_second_server_does_not_share_the_port(site):
    done = site.run("serve", "--port", str(urlsplit(site.url).port), check=False)
    assert done.returncode == 1
    assert "may be running already" in done.stderr


@processes
def test_a_second_double_click_opens_the_site_that_is_running(site, monkeypatch):
    monkeypatch.setitem(site.environment, "BROWSER", "echo opened %s")
    done = site.run("serve", "--open", "--port", str(urlsplit(site.url).port))
    link = re.search(f"opened {site.url}(/welcome/.+)", done.stdout)[1]
    assert "Create my account" in Visitor(site).get(link).text


@processes
def test_dead_processes_are_replaced_and_ctrl_c_ends_them_all(embedded):
    server = embedded.serve()
    first = web_processes(server)
    for pid in first:
        os.kill(pid, signal.SIGKILL)
    wait_for(lambda: len(set(web_processes(server)) - set(first)) == len(first))

    def answers():
        try:
            return Visitor(embedded).get("/healthz").status == 200
        except ConnectionError:
            return False

    wait_for(answers)
    assert "Unexpected exit" in server.log.read_text()
    with connect(embedded):
        server.send_signal(signal.SIGINT)
        assert server.wait(20) == 0
    assert not answers()


@processes
def test_with_a_certificate_and_its_key_it_serves_tls(embedded):
    def make_pair(name):
        chain, key = embedded.folder / f"{name}.pem", embedded.folder / f"{name} key.pem"
        subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1"]
        files = ["-newkey", "rsa:2048", "-nodes", "-out", chain, "-keyout", key]
        subprocess.run(["openssl", "req", "-x509", *subject, *files], check=True)
        return str(chain), str(key)

    def refusal(**environment):
        embedded.environment |= environment
        done = embedded.run("serve", "--port", "0", check=False)
        assert "Traceback" not in done.stderr
        return done.stderr

    (chain, key), (_, foreign_key), port = make_pair("ours"), make_pair("theirs"), free_port()
    assert "Set ESCALA_TLS_KEY too" in refusal(ESCALA_TLS_CERTIFICATE=chain)
    assert "set ESCALA_PUBLIC_URL" in refusal(ESCALA_TLS_KEY=foreign_key)
    assert "its own key" in refusal(ESCALA_PUBLIC_URL=f"https://127.0.0.1:{port}")

    embedded.environment["ESCALA_TLS_KEY"] = key
    embedded.serve(port=port)
    old_phone = ssl.create_default_context(cafile=chain)
    old_phone.maximum_version = ssl.TLSVersion.TLSv1_2
    with closing(HTTPSConnection("127.0.0.1", port, context=old_phone)) as connection:
        connection.request("GET", "/login/")
        page = connection.getresponse()
        assert page.status == 200
        assert re.match(r"__Host-.*Secure", page.headers["Set-Cookie"])


@processes
def test_a_file_is_served_whole_and_its_head_alone(site):
    with closing(HTTPConnection(urlsplit(site.url).netloc)) as connection:
        connection.request("HEAD", "/static/css/layout.css")
        head = connection.getresponse()
        assert head.read() == b""
        connection.request("GET", "/static/css/layout.css")
        assert len(connection.getresponse().read()) == int(head.headers["Content-Length"]) > 0


def request_from(address, *headers):
    return {
        "method": "POST",
        "raw_path": b"/",
        "query_string": b"",
        "http_version": "1.1",
        "scheme": "http",
        "server": ("127.0.0.1", 8000),
        "client": (address, 50000),
        "headers": [(name.encode(), value.encode()) for name, value in headers],
    }


def test_an_upload_that_falls_silent_is_given_up(monkeypatch):
    monkeypatch.setattr(gateway, "IDLE_SECONDS", 0.01)
    sent = asyncio.Queue()
    asyncio.run(gateway.Gateway(None)(request_from("127.0.0.1"), asyncio.Queue().get, sent.put))
    assert sent.get_nowait()["status"] == 408


@pytest.mark.parametrize(
    ("trusted", "forwarded", "visitor", "scheme"),
    [
        ("", ["192.0.2.1"], "127.0.0.1", "http"),
        ("127.0.0.2", ["192.0.2.1"], "127.0.0.1", "http"),
        ("*", ["198.51.100.1, 192.0.2.1"], "192.0.2.1", "https"),
        ("127.0.0.1", ["198.51.100.1", "192.0.2.1"], "192.0.2.1", "https"),
        ("127.0.0.1", ["198.51.100.1, 127.0.0.1"], "127.0.0.1", "https"),
        ("127.0.0.1", ["192.0.2.1:4711"], "192.0.2.1", "https"),
        ("127.0.0.1", ["[2001:db8::1]:4711"], "2001:db8::1", "https"),
        ("127.0.0.1", ["2001:db8::1"], "2001:db8::1", "https"),
        ("127.0.0.1", ["unknown"], "127.0.0.1", "https"),
        ("127.0.0.1", [], "127.0.0.1", "https"),
    ],
)
def test_only_the_trusted_proxys_own_word_is_believed(
    settings, trusted, forwarded, visitor, scheme
):
    settings.TRUSTED_PROXY = trusted
    headers = [("x-forwarded-for", value) for value in forwarded]
    headers += [("x-forwarded-proto", "https"), ("x_forwarded_for", "203.0.113.1")]
    environ = environ_of(request_from("127.0.0.1", *headers))
    assert (environ["REMOTE_ADDR"], environ["wsgi.url_scheme"]) == (visitor, scheme)
