import pytest

from roster_site import cli, release


@pytest.mark.parametrize(
    ("argument", "start"), [("--version", "Escala 9.9\n"), ("help", "usage: escala COMMAND")]
)
def test_the_command_speaks_of_escala_and_not_of_django(monkeypatch, capsys, argument, start):
    monkeypatch.setattr(release, "version", lambda: "9.9")
    monkeypatch.setattr("sys.argv", ["escala", argument])
    assert cli.main() == 0
    assert capsys.readouterr().out.startswith(start)
