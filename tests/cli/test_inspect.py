"""`fairsuite inspect`, and the flags that refuse or settle what it warns of."""

import json

import pytest
from click.testing import CliRunner

from fairsuite.cli.commands import cli

TIES = "ego,alter,hours,place\n1,2,5,a\n2,3,0.5,b\n3,-99,1,c\n"
SETTLED = "--edge-columns ego,alter --missing-values -99 --weight-column hours --min-weight 1 --strict"


def inspect(options):
    return CliRunner().invoke(cli, ["inspect", "-", *options.split()], input=TIES)


def test_it_shows_what_is_read_unused_and_doubted():
    done = inspect("")
    summary, read, unused, warnings = done.stdout.split("\n\n")
    assert (done.exit_code, done.stderr) == (0, "")
    assert "4 vertices, such as '1', '2', '3'" in summary
    assert "ends from columns 'ego' and 'alter'" in read
    assert "the columns 'hours', 'place'" in unused
    assert "'-99'" in warnings


def test_the_named_options_settle_the_warnings():
    report = json.loads(inspect(SETTLED + " --json").stdout)
    assert (report["vertices"], report["edges"], report["groups"]) == (3, 1, {"all": 3})
    assert [note["text"] for note in report["notes"] if note["kind"] != "read"] == ["the column 'place'"]


@pytest.mark.parametrize(("options", "cause"), [("--strict", "-99"), (SETTLED + " --within 1", "100%")])
def test_strict_refuses(options, cause):
    done = inspect(options)
    assert done.exit_code == 2
    assert "--strict refuses" in done.stderr
    assert cause in done.stderr
