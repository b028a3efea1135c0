"""What the text of `solve` says of a fixed number, and of slips in asking for one."""

from dataclasses import replace

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.cli.display import describe

PATH = fs.Instance.from_networkx(nx.path_graph(6), "ds", color_by=lambda v: v % 2)


def test_the_fairest_reach_says_whether_its_share_is_proved():
    instance = PATH.choosing(1, "fairest")
    result = fs.solve(instance)
    assert "exactly 1 is chosen" in describe(instance, result)
    assert "at least 33.3% of every group, proved highest" in describe(instance, result)
    stopped = replace(result, status="feasible", lower_bound=0)
    assert "at least 33.3% of every group; a higher share may be possible" in describe(instance, stopped)
    assert replace(stopped, lower_bound=2).summary().endswith("a gap of 1 person")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PATH.choosing(2, 40), r"did you mean 40%\?"),
        (lambda: PATH.replace(choice=2), "Instance.choosing"),
        (lambda: fs.solve(PATH, on_progress=True), "on_progress must be a function"),
    ],
)
def test_a_slip_is_named(call, message):
    with pytest.raises(fs.InputError, match=message):
        call()
