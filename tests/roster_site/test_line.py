import time
from functools import partial
from threading import Event

import pytest

from roster_site.web_server.line import Line


def test_a_head_start_overtakes_only_those_who_have_waited_less():
    line, is_open, served = Line(threads=1), Event(), []
    line.submit(is_open.wait, head_start=3600)
    turns = [line.submit(partial(served.append, "first page"))]
    time.sleep(0.05)
    turns.append(line.submit(partial(served.append, "too late"), head_start=0.01))
    turns.append(line.submit(partial(served.append, "second page")))
    turns.append(line.submit(partial(served.append, "tap"), head_start=600))
    is_open.set()
    for turn in turns:
        turn.result()
    assert served == ["tap", "first page", "too late", "second page"]


def test_a_failure_reaches_whoever_waits_and_the_line_goes_on():
    line = Line(threads=1)
    with pytest.raises(ZeroDivisionError):
        line.submit(lambda: 1 / 0).result()
    assert line.submit(lambda: "next").result() == "next"
