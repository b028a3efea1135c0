"""INPUT and its options, as every command takes them."""

import gzip
import json

import click
import pytest
from click.testing import CliRunner

import fairsuite as fs
from fairsuite.cli.inputs import takes_instance
from tests.support import ROOT, run_command

FRIENDS, PEOPLE = ROOT / "examples/friends.csv", ROOT / "examples/people.csv"
BUDGET = "--budget nurse=1 --budget clerk=2 --budget doctor=0"
NUMBERS = {"nurse": 1, "clerk": 2, "doctor": 0}


def load(options, source=FRIENDS, **more):
    loaded = []
    command = click.command()(takes_instance(lambda load: loaded.append(load())))
    arguments = [str(source), "--colors", str(PEOPLE), "--color-by", "team", *options.split()]
    CliRunner().invoke(command, arguments, catch_exceptions=False, **more)
    return loaded[0]


@pytest.mark.parametrize(
    ("options", "rule"),
    [
        ("", fs.Bounds()),
        (BUDGET, fs.Exact(NUMBERS)),
        (BUDGET + " --beta inf", fs.Relaxed(NUMBERS, 1, "inf")),
        ("--proportional --alpha 2/3", fs.Proportional("2/3", 1)),
        ("--rounded", fs.Proportional(rounded=True)),
        ("--within 20% --of both --exempt nurse", fs.Proportional(0.8, 1.2, ["nurse"], of="both")),
        ("--at-least nurse=40% --at-most clerk=2", fs.Bounds({"nurse": "40%"}, {"clerk": 2})),
        (
            "--rounded --of rest --max-size 3",
            fs.Proportional(rounded=True, of="rest") & fs.Bounds(max_size=3),
        ),
        ("--max-size 0", fs.Bounds(max_size=0)),
        ("--at-least nurse=1 --at-most clerk=2", fs.Bounds({"nurse": 1}, {"clerk": 2})),
        ("--color-by gender --at-most gender=f=3", fs.Bounds(at_most={"gender=f": 3})),
    ],
)
def test_rules(options, rule):
    assert load(options).rule == rule


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (BUDGET + " --max-size 3", "--budget cannot be combined"),
        ("--budget nurse=40%", "whole number K, not"),
        ("--at-least nurse=0.4", "a share such as"),
        ("--at-least nurse=101%", "from 0% to 100%"),
        ("--at-least nurse=60% --at-least clerk=50%", "add up to 110%"),
        ("--of rest --max-size 3", "--of needs --proportional"),
        ("--reach 40%", "--reach needs --choose"),
        ("--choose 25", "population of 24"),
        ("--alpha 0.5", "need --budget or --proportional"),
        ("--proportional --alpha 1.5", "between 0 and 1"),
        ("--at-most nurse", "COLOR=K"),
        ("--at-most nurse=-1", "negative"),
        ("--at-most nurse=1 --at-most nurse=2", "twice"),
        ("--at-most nures=1", "unknown color 'nures'.*'nurse'"),
        ("--encoding klingon", "unknown encoding"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(fs.InputError, match=cause):
        load(options)


def test_a_fixed_number():
    assert load("--problem ds --choose 3 --reach 40%") == load("--problem ds").choosing(3, reach="40%")


def test_compressed_standard_input():
    assert load("--problem fvs", "-", input=gzip.compress(FRIENDS.read_bytes())) == load("--problem FVS")


def test_notes_go_to_standard_error_and_a_failure_is_one_message():
    done = run_command("solve", "-", "--json", "--solver", "brute", input="1 2\n2 1\n2 3\n")
    assert json.loads(done.stdout)["solution"] == ["2"]
    assert "3 vertices, 2 edges" in done.stderr
    failed = run_command("solve", FRIENDS, "--colors", PEOPLE, "--color-by", "taem")
    assert (failed.returncode, failed.stdout, failed.stderr.count("\n")) == (2, "", 1)
