"""A campaign that a release has stored goes on with the very same cases."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

import fairsuite as fs
from fairsuite.differential import Answer, Scope
from fairsuite.differential.campaign import first_selection
from fairsuite.differential.campaign.plan import Plan
from fairsuite.differential.lookup import adapters
from fairsuite.formats.stored.instance_json import instance_to_json


class Recorder(list):
    def ask(self, solver, instance, conditions):
        self.append([solver.name, dict(solver.options), conditions.seed, instance_to_json(instance)])
        return Answer("unknown", solver=solver.name)


@pytest.mark.parametrize(
    ("solvers", "digest"),
    [
        ([], "162ada442f98"),
        (["auto"], "681b558a2432"),
        (["treewidth"], "187327475063"),
        (["kernel"], "146cd45b2376"),
        (["planted:sat-narrow-range"], "c3e51d3e1412"),
        (["planted:paper-relaxed-sum"], "6413f2824cc8"),
    ],
)
def test_version_1_asks_what_release_0_1_0_asked(monkeypatch, solvers, digest):
    monkeypatch.setitem(first_selection._CHOICES["ilp"], "backend", ("highs", "cbc"))
    plan, asked = Plan.of(0, Scope(), adapters(solvers), stored_version=1), Recorder()
    for index in range(150):
        plan.run(index, asked)
    assert hashlib.sha256(json.dumps(asked, sort_keys=True).encode()).hexdigest()[:12] == digest


def test_a_stored_campaign_stays_version_1_and_takes_nothing_new(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("stored") / "campaign-1", tmp_path / "campaign")
    before = json.loads((folder / "campaign.json").read_text())
    assert fs.fuzz("planted:paper-kernel-reserve", cases=45, jobs=1, out=folder).cases == 45
    after = json.loads((folder / "campaign.json").read_text())
    assert (after.keys(), after["format"], after["settings"]) == (
        before.keys(),
        before["format"],
        before["settings"],
    )
    with pytest.raises(fs.InputError, match="version 1"):
        fs.fuzz("planted:paper-kernel-reserve", scope=Scope(near_ties=False), out=folder)


@pytest.mark.parametrize(
    ("solvers", "scope", "digest"),
    [
        ([], Scope(), "976357415d7d"),
        (["auto"], Scope(), "52a466e214bc"),
        ([], Scope(problems=["oct", "ds"], costs=True, pins=True, exempt=True), "c1f263c8fd54"),
    ],
)
def test_version_2_puts_the_same_cases_to_the_same_solvers(solvers, scope, digest):
    """The options are left out, since a solver's new option is to be drawn too."""
    plan = Plan.of(0, scope, adapters(solvers))
    asked = Recorder()
    for index in range(200):
        plan.run(index, asked, parent=(index - 100,) if index % 5 == 0 and index >= 100 else ())
    questions = [[name, seed, instance] for name, _, seed, instance in asked]
    assert hashlib.sha256(json.dumps(questions, sort_keys=True).encode()).hexdigest()[:12] == digest
