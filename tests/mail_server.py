"""A real SMTP server on the loopback address, with a login and, on request, TLS."""

import ssl
import subprocess
from base64 import b64decode
from contextlib import contextmanager, suppress
from email import message_from_bytes, policy
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread

USER = "escala"


class Session(StreamRequestHandler):
    is_logged_in = False

    def say(self, line):
        self.wfile.write(f"{line}\r\n".encode())

    def ask(self):
        self.say("334 ")
        return b64decode(self.rfile.readline())

    def encrypt(self):
        self.request = self.server.tls.wrap_socket(self.request, server_side=True)
        self.setup()

    def handle(self):
        with suppress(OSError):
            if self.server.security == "tls":
                self.encrypt()
            self.say("220 ready")
            while line := self.rfile.readline():
                verb, *words = line.decode(errors="replace").split() or [""]
                if reply := getattr(self, f"on_{verb.lower()}", self.on_other)(*words):
                    self.say(reply)
        self.request.close()

    def on_other(self, *words):
        return "221 bye"

    def on_rset(self):
        return "250 ok"

    def on_ehlo(self, *words):
        starttls = "250-STARTTLS\r\n" if self.server.security == "starttls" else ""
        return f"250-hello\r\n{starttls}250 AUTH {self.server.login}"

    def on_starttls(self):
        self.say("220 go on")
        self.encrypt()

    def on_auth(self, method, first=None):
        answer = b64decode(first) if first else self.ask()
        given = answer.split(b"\0")[1:] if method == "PLAIN" else [answer, self.ask()]
        self.is_logged_in = given == [USER.encode(), self.server.password.encode()]
        return "235 ok" if self.is_logged_in else "535 wrong"

    def on_mail(self, *words):
        return "250 ok" if self.is_logged_in else "530 log in first"

    def on_rcpt(self, to):
        return "550 nobody" if "nobody" in to else "250 ok"

    def on_data(self):
        self.say("354 go on")
        content = b"".join(iter(self.rfile.readline, b".\r\n"))
        self.server.received.append(message_from_bytes(content, policy=policy.default))
        return "250 ok"


def make_certificate(folder):
    """Self-signed, for 127.0.0.1. The one file holds the key too."""
    path = folder / "mail.pem"
    key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", path]
    names = ["-subj", "/CN=mail", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(
        ["openssl", "req", "-x509", *key, *names, "-out", path], check=True, capture_output=True
    )
    return path


@contextmanager
def mail_server(password, *, login="PLAIN", security="none", certificate=None):
    with ThreadingTCPServer(("127.0.0.1", 0), Session) as server:
        server.daemon_threads = True
        server.password, server.login, server.security = password, login, security
        server.port, server.received = server.server_address[1], []
        server.fields = {
            "host": "127.0.0.1",
            "port": server.port,
            "security": security,
            "user": USER,
            "password": password,
            "sender": "escala@unit.example",
        }
        if certificate:
            server.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            server.tls.load_cert_chain(certificate)
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
