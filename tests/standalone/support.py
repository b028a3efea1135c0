"""Running the stand-alone checker in this process."""

import contextlib
import io
import json
from pathlib import Path

import fairsuite as fs
from fairsuite.standalone import check_certificate as standalone

STORED = Path(__file__).parent.parent / "checking" / "stored"


def run(folder, *options, instance=None):
    """The exit code, and all that was printed. The instance file is in the folder unless it is given."""
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
        code = standalone.main([str(instance or folder / "instance.json"), str(folder), *options])
    return code, output.getvalue()


def read(instance, folder):
    """Write one of fairsuite's instances to the folder, and return the checker's reading of it."""
    fs.write_instance(instance, folder / "instance.json")
    return standalone.read_instance(folder / "instance.json")


def write_manifest(folder, instance, **fields):
    """Write the instance, and a manifest that is addressed to it."""
    reading = read(instance, folder)
    manifest = {"format": "fairsuite-certificate/3", "digest": reading.digest, "vertices": reading.names}
    (folder / "certificate.json").write_text(json.dumps(manifest | fields))
