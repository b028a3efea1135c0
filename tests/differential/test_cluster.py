"""A campaign on a real Dask cluster, all of it on loopback."""

import json
import socket
from contextlib import ExitStack

import pytest

import fairsuite as fs
from tests.differential import helpers
from tests.differential.helpers import EXACT_VC, denies_three_edges

pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def test_a_worker_killed_in_mid_run_changes_nothing(tmp_path):
    with ExitStack() as stack:
        file = tmp_path / "scheduler.json"
        stack.enter_context(
            helpers.background("dask", "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", file)
        )
        helpers.wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        worker = (
            "dask",
            "worker",
            address,
            *LOOPBACK,
            "--no-nanny",
            "--nthreads",
            1,
            "--local-directory",
            tmp_path,
        )
        first, later, orphans = stack.enter_context(helpers.background(*worker)), [], []

        def replace_the_only_worker(summary):
            if summary.cases and not later:
                assert summary.cases < 300
                orphans.extend(helpers.descendants(first))
                first.kill()
                later.append(stack.enter_context(helpers.background(*worker)))

        campaign = {"solver": denies_three_edges, "scope": EXACT_VC, "cases": 300}
        remote = fs.fuzz(**campaign, scheduler=address, time_limit=300, on_progress=replace_the_only_worker)
        assert orphans
        helpers.wait_until(lambda: all(map(helpers.is_gone, [*orphans, *helpers.descendants(later[0])])))
    local = fs.fuzz(**campaign, jobs=1)
    assert remote.stopped is None
    assert [(f.name, f.count, f.shrunk) for f in remote.findings] == [
        (f.name, f.count, True) for f in local.findings
    ]
    assert helpers.counters(remote.to_json() | {"findings": []}) == helpers.counters(
        local.to_json() | {"findings": []}
    )


def test_a_scheduler_that_is_not_there_is_named():
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(fs.InputError, match="cannot reach the Dask scheduler"):
            fs.fuzz(scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}", time_limit=1)
