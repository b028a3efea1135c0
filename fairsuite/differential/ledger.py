"""A campaign's memory: which cases are done, their counters and the findings, all kept in its folder.

The state file, `fairsuite-campaign/1`, holds the done cases together with their counters, and a finding is
saved before its case counts as done. So after a kill no case is skipped, and none is counted twice.
"""

import fcntl
import json
import os
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fairsuite.differential import findings, roster
from fairsuite.differential.contenders import Contender
from fairsuite.differential.plan import Plan
from fairsuite.differential.summary import Summary
from fairsuite.differential.suspects import Suspect
from fairsuite.differential.tally import Tally, flattened, nested
from fairsuite.formats.io.atomic import PathLike, write_text
from fairsuite.formats.stored.documents import check_format, read_json
from fairsuite.model.errors import InputError

STATE_FILE = "campaign.json"

_SAVE_SECONDS = 2.0


class Ledger:
    def __init__(self, plan: Plan, folder: Path | None) -> None:
        self.suspects: dict[str, Suspect] = {}
        self._plan, self._folder = plan, folder
        # Sorted ranges with gaps between them, and the counters: one value, so that Ctrl-C cannot part them.
        self._progress: tuple[list[range], Tally] = [], Counter()
        self._started = self._saved = time.monotonic()
        if folder is not None:
            self._load(folder)
        self._resumed = self._progress[1]["cases",]

    def gaps(self, stop: int) -> list[range]:
        """The cases below `stop` that are not done."""
        done = self._progress[0]
        starts, stops = [0, *(each.stop for each in done)], [*(each.start for each in done), stop]
        return [gap for a, b in zip(starts, stops, strict=True) if (gap := range(a, min(b, stop)))]

    def keep(self, suspect: Suspect) -> None:
        if self._folder is not None:
            findings.save(suspect, self._folder)
        self.suspects[suspect.name] = suspect

    def mark_done(self, indices: range, tally: Tally) -> None:
        done: list[range] = []
        for each in sorted([*self._progress[0], indices], key=lambda each: each.start):
            joins = done and done[-1].stop == each.start
            done.append(range(done.pop().start, each.stop) if joins else each)
        self._progress = done, self._progress[1] + tally
        if time.monotonic() - self._saved > _SAVE_SECONDS:
            self.save()

    def summary(self, stopped: str | None) -> Summary:
        tally = self._progress[1]
        return Summary(
            findings=tuple(
                findings.Finding.of(suspect, max(1, tally["findings", name]), self._folder)
                for name, suspect in sorted(self.suspects.items())
            ),
            seconds=time.monotonic() - self._started,
            resumed=self._resumed,
            stopped=stopped,
            settings=self._plan.settings(),
            counts=nested(tally),
        )

    def save(self) -> None:
        self._saved = time.monotonic()
        if self._folder is not None:
            done, tally = self._progress
            state = {
                "format": "fairsuite-campaign/1",
                "settings": self._plan.settings(),
                "done": [[each.start, each.stop] for each in done],
                "seconds": round(self._saved - self._started, 3),
                "counts": nested(tally),
            }
            write_text(self._folder / STATE_FILE, json.dumps(state) + "\n")

    def _load(self, folder: Path) -> None:
        records = sorted(folder.glob(f"*{findings.RECORD_SUFFIX}"))
        if not (folder / STATE_FILE).exists():
            if records:
                raise InputError(f"{folder} has findings of another campaign; choose a new folder")
            return
        state = read_json(folder / STATE_FILE)
        try:
            check_format(state, "fairsuite-campaign", 1)
            self._check_settings(state["settings"])
            self._progress = [range(*pair) for pair in state["done"]], flattened(state["counts"])
            self._started -= state["seconds"]
        except InputError as error:
            raise InputError(f"{folder / STATE_FILE}: {error}") from None
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
            raise InputError(f"{folder / STATE_FILE} is damaged ({error!r})") from None
        for record in records:
            self.keep(findings.load(record, self._recall))

    def _check_settings(self, theirs: Mapping[str, Any]) -> None:
        for key, ours in self._plan.settings().items():
            if theirs[key] != ours:
                raise InputError(
                    f"this campaign has {key} {json.dumps(theirs[key])}, not {json.dumps(ours)}; "
                    "resume it with the same settings, or choose a new folder"
                )

    def _recall(self, entry: Mapping[str, Any]) -> Contender:
        if entry["yours"]:
            return {subject.name: subject for subject in self._plan.subjects}[entry["solver"]]
        return roster.named(entry["solver"], entry["options"])


@contextmanager
def open_ledger(plan: Plan, out: PathLike | None) -> Iterator[Ledger]:
    """However the block ends, the state is saved. Meanwhile no other campaign can have the folder."""
    if out is None:
        yield Ledger(plan, None)
        return
    try:
        Path(out).mkdir(parents=True, exist_ok=True)
        lock = os.open(out, os.O_RDONLY)
    except OSError as error:
        raise InputError(f"cannot use {out} as a folder: {error.strerror}") from None
    try:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another campaign is running in {out}") from None
        except OSError:
            pass  # some network file systems have no locks on folders
        ledger = Ledger(plan, Path(out))
        ledger.save()
        try:
            yield ledger
        finally:
            ledger.save()
    finally:
        os.close(lock)
