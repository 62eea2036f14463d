"""Mail, through its page and a real SMTP server."""

import socket
from datetime import timedelta
from html import unescape
from io import BytesIO
from urllib.parse import quote
from zipfile import ZipFile

import pytest

from people.models import Person
from people.unit import clock
from roster_site.backups import saving
from roster_site.configuration import environment
from roster_site.logs import DiscreetFormatter
from roster_site.models import MailAccount
from scheduling.notices import outbox
from scheduling.worker.housekeeping import keep_house
from tests import factories
from tests.mail_server import USER, mail_server, make_certificate

PASSWORD = " s3nha-coração "


@pytest.fixture(autouse=True)
def _real_backend(settings):
    settings.EMAIL_BACKEND = "roster_site.mail.backend.Backend"


@pytest.fixture
def server():
    with mail_server(PASSWORD) as running:
        yield running


@pytest.fixture
def admin(unit, client_of):
    """Posts as the admin, and gives the page that follows. The first soldier has an address."""
    Person.objects.filter(pk=unit.soldiers[0].pk).update(email="reader@unit.example")

    def post(path, **fields):
        return unescape(client_of(unit.admin).post(path, fields, follow=True).text)

    return post


def send_test(admin):
    return admin("/status/mail/test/", to="admin@unit.example")


def use_up_the_tries(travel):
    for _ in range(outbox.MAX_ATTEMPTS):
        outbox.send_due_mail()
        travel((clock.now() + timedelta(hours=3)).isoformat())


@pytest.mark.parametrize("password", [PASSWORD, "ascii"])
@pytest.mark.parametrize(
    ("login", "security"), [("PLAIN", "starttls"), ("LOGIN", "tls"), ("LOGIN", "none")]
)
def test_the_test_button_sends_with_any_password(
    admin, tmp_path, monkeypatch, login, security, password
):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate := make_certificate(tmp_path)))
    with mail_server(password, login=login, security=security, certificate=certificate) as server:
        admin("/status/mail/", **server.fields)
        assert "took the test" in send_test(admin)
    [mail] = server.received
    assert (mail["From"], mail["To"]) == ("escala@unit.example", "admin@unit.example")


def test_a_password_with_an_accent_works_in_the_variable_which_wins_over_the_page(
    unit, admin, server, settings, monkeypatch
):
    admin("/status/mail/", **server.fields | {"password": "wrong"})
    monkeypatch.setenv("EMAIL_URL", f"smtp://{USER}:{quote(PASSWORD)}@127.0.0.1:{server.port}")
    for name, value in environment.mail_server("EMAIL_URL").items():
        if name != "EMAIL_BACKEND":
            setattr(settings, name, value)
    settings.SENDS_MAIL = True
    factories.open_month(unit)
    outbox.send_due_mail()
    assert [mail["To"] for mail in server.received] == ["reader@unit.example"]
    assert "as the setting EMAIL_URL says" in admin("/status/mail/", **server.fields)
    assert MailAccount.objects.get().password == "wrong"


def test_mail_abandoned_for_a_wrong_password_is_shown_and_goes_once_it_is_right(
    unit, admin, server, travel, client_of, settings
):
    settings.ALLOWED_HOSTS = ["testserver", "192.0.2.7"]
    admin("/status/mail/", **server.fields | {"password": "wrong"})
    factories.open_month(unit)
    use_up_the_tries(travel)
    for person, path in [(unit.admin, "/status/"), (unit.admin, "/"), (unit.sergeant, "/")]:
        page = client_of(person).get(path).text
        assert "Messages given up on: 1." in page
        assert "refused the user name or password" in page
    assert "given up" not in client_of(unit.soldiers[0]).get("/").text

    admin("/status/mail/", **server.fields)
    outbox.send_due_mail()
    [mail] = server.received
    assert "http://192.0.2.7/months/2027-06/wishes/" in mail.get_content()
    assert "Outgoing e-mail" not in client_of(unit.admin).get("/").text


def test_a_refused_address_is_traced_to_its_person(unit, admin, server, travel, client_of):
    admin("/status/mail/", **server.fields)
    Person.objects.filter(pk=unit.soldiers[1].pk).update(email="nobody@unit.example")
    factories.open_month(unit)
    use_up_the_tries(travel)
    page = unescape(client_of(unit.admin).get("/status/mail/").text)
    assert "recipient's address was refused" in page
    assert (str(unit.soldiers[1]) in page, str(unit.soldiers[0]) in page) == (True, False)

    Person.objects.filter(pk=unit.soldiers[1].pk).update(email="right@unit.example")
    send_test(admin)
    outbox.send_due_mail()
    assert server.received[-1]["To"] == "right@unit.example"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"password": "errôr"}, "refused the user name or password"),
        ({"user": "", "password": ""}, "refused the user name or password"),
        ({"security": "starttls"}, "Check the encryption and the port"),
        ({"security": "tls"}, "Check the encryption and the port"),
    ],
)
def test_a_failed_test_says_why(admin, server, change, cause):
    admin("/status/mail/", **server.fields | change)
    assert cause in send_test(admin)
    assert server.received == []


def test_a_failed_test_tells_a_dead_server_from_an_untrusted_one(admin, tmp_path):
    with mail_server("a", security="tls", certificate=make_certificate(tmp_path)) as server:
        admin("/status/mail/", **server.fields)
        assert "certificate is not trusted" in send_test(admin)
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        admin("/status/mail/", **server.fields | {"port": refusing.getsockname()[1]})
        assert "does not answer" in send_test(admin)


@pytest.mark.django_db(transaction=True)
def test_the_password_is_in_no_page_log_or_backup(unit, admin, server, client_of, caplog):
    server.password = "another"
    seen = [admin("/status/mail/", **server.fields | {"sender": "bad"})]
    seen += [admin("/status/mail/", **server.fields), send_test(admin)]
    factories.open_month(unit)
    outbox.send_due_mail()
    seen += [client_of(unit.admin).get(path).text for path in ("/", "/status/", "/audit/")]
    seen += map(DiscreetFormatter().format, caplog.records)
    saving.write(file := BytesIO())
    with ZipFile(file) as backup:
        seen += [backup.read(name).decode() for name in backup.namelist()]
    assert "code 535" in "".join(seen)
    assert "s3nha" not in "".join(seen)


def test_the_stored_password_is_kept_for_the_same_server_only(admin, server):
    admin("/status/mail/", **server.fields)
    blank = server.fields | {"password": "", "sender": "other@unit.example"}
    admin("/status/mail/", **blank)
    assert "took the test" in send_test(admin)
    for change in ({"host": "localhost"}, {"port": ""}, {"user": "x"}, {"security": "tls"}):
        page = admin("/status/mail/", **blank | change)
        assert "Type the password for this server" in page
        assert "Leave this empty" not in page


@pytest.mark.parametrize("host", ["smtp://mail.example", "mail.example:587", "a b", "a..b"])
def test_a_host_that_is_no_name_is_refused(admin, server, host):
    assert "only the server's name" in admin("/status/mail/", **server.fields | {"host": host})
    assert not MailAccount.objects.exists()


def test_a_reminder_that_waited_over_a_weekend_is_dropped(unit, admin, server, published, travel):
    admin("/status/mail/", **server.fields)
    travel("2027-06-12 09:00")
    keep_house()
    assert outbox.waiting().filter(kind="duty_tomorrow").exists()
    travel("2027-06-15 07:00")
    outbox.send_due_mail()
    assert not outbox.waiting().exists()
    assert not [mail for mail in server.received if "tomorrow" in mail["Subject"]]


def test_turning_mail_off_forgets_the_account_and_what_waited(unit, admin, server):
    admin("/status/mail/", **server.fields)
    factories.open_month(unit)
    admin("/status/mail/off/")
    assert not MailAccount.objects.exists()
    assert not outbox.waiting().exists()
    assert "Save the mail server first" in send_test(admin)


def test_the_demo_sends_no_mail(admin, server, settings):
    settings.IS_DEMO = True
    assert "The demo sends no mail" in admin("/status/mail/", **server.fields)
    assert not MailAccount.objects.exists()
