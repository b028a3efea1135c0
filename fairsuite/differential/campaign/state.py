"""A campaign's memory: which cases are done, their counters and the findings, all kept in its folder.

The state file, `fairsuite-campaign`, has the version of its generators. It holds the done cases together with
their counters, and a finding is saved before its case counts as done. So after a kill no case is skipped, and
none is counted twice.
"""

import json
import os
import sys
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from fairsuite.differential import lookup
from fairsuite.differential.campaign import findings
from fairsuite.differential.campaign.counters import Counters, flattened, nested
from fairsuite.differential.campaign.failures import Failure
from fairsuite.differential.campaign.plan import Plan
from fairsuite.differential.campaign.steering import Corpus
from fairsuite.differential.campaign.summary import Summary
from fairsuite.differential.campaign.tasks import Batch
from fairsuite.differential.generators.scope import MOST_VERTICES
from fairsuite.differential.solvers.adapter import Adapter
from fairsuite.formats.io.atomic import PathLike, write_text
from fairsuite.formats.stored.documents import check_format, read_json
from fairsuite.model.errors import InputError

STATE_FILE = "campaign.json"

_SAVE_SECONDS = 2.0
_ADVICE = "resume it with the same settings, or choose a new folder"


class CampaignState:
    def __init__(self, plan: Plan, folder: Path | None) -> None:
        self.failures: dict[str, Failure] = {}
        self.corpus = Corpus()
        self.most_vertices = MOST_VERTICES
        self._plan = plan
        self._folder = folder
        # Sorted ranges with gaps between them, and the counters: one value, so that Ctrl-C cannot part them.
        self._progress: tuple[list[range], Counters] = [], Counter()
        self._started = time.monotonic()
        self._saved = self._started
        if folder is not None:
            self._load(folder)
        self._resumed = self._progress[1]["cases",]

    @property
    def first_gap(self) -> int:
        done = self._progress[0]
        return done[0].stop if done and done[0].start == 0 else 0

    def gaps(self, stop: int) -> list[range]:
        """The cases below `stop` that are not done."""
        done = self._progress[0]
        starts = [0, *(each.stop for each in done)]
        stops = [*(each.start for each in done), stop]
        return [gap for a, b in zip(starts, stops, strict=True) if (gap := range(a, min(b, stop)))]

    def keep(self, failure: Failure) -> None:
        if self._folder is not None:
            findings.save(failure, self._folder)
        self.failures[failure.name] = failure

    def mark_done(self, batch: Batch) -> None:
        self.corpus.add(batch.behaviors)
        self.most_vertices = min(self.most_vertices, batch.most_vertices)
        done: list[range] = []
        for each in sorted([*self._progress[0], batch.done], key=lambda each: each.start):
            joins = done and done[-1].stop == each.start
            done.append(range(done.pop().start, each.stop) if joins else each)
        self._progress = done, self._progress[1] + batch.counters
        if time.monotonic() - self._saved > _SAVE_SECONDS:
            self.save()

    def summary(self, stopped: str | None) -> Summary:
        counters = self._progress[1]
        return Summary(
            findings=tuple(
                findings.Finding.of(failure, max(1, counters["findings", name]), self._folder)
                for name, failure in sorted(self.failures.items())
            ),
            seconds=time.monotonic() - self._started,
            resumed=self._resumed,
            stopped=stopped,
            settings=self._plan.settings(),
            counts=nested(counters),
            most_vertices=self.most_vertices if self.most_vertices < MOST_VERTICES else None,
            under_test=tuple(subject.name for subject in self._plan.selection.subjects),
        )

    def save(self) -> None:
        self._saved = time.monotonic()
        if self._folder is not None:
            done, counters = self._progress
            state = {
                "format": f"fairsuite-campaign/{self._plan.scope.version}",
                "settings": self._plan.settings(),
                "done": [[each.start, each.stop] for each in done],
                "seconds": round(self._saved - self._started, 3),
                "counts": nested(counters),
            }
            if self._plan.scope.version != 1:
                state.update(most_vertices=self.most_vertices, corpus=self.corpus.first)
            write_text(self._folder / STATE_FILE, json.dumps(state) + "\n")

    def _load(self, folder: Path) -> None:
        records = sorted(folder.glob(f"*{findings.RECORD_SUFFIX}"))
        if not (folder / STATE_FILE).exists():
            if records:
                raise InputError(f"{folder} has findings of another campaign; choose a new folder")
            return
        state = read_json(folder / STATE_FILE)
        try:
            check_format(state, "fairsuite-campaign", 3)
            self._check_settings(state["settings"])
            self._progress = [range(*pair) for pair in state["done"]], flattened(state["counts"])
            self._started -= state["seconds"]
            self.most_vertices = int(state.get("most_vertices", MOST_VERTICES))
            self.corpus.add(
                {
                    key: (int(first), *map(int, rest))
                    for key, (first, *rest) in state.get("corpus", {}).items()
                }
            )
        except InputError as error:
            raise InputError(f"{folder / STATE_FILE}: {error}") from None
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
            raise InputError(f"{folder / STATE_FILE} is damaged ({error!r})") from None
        for record in records:
            self.keep(findings.load(record, self._recall))

    def _check_settings(self, theirs: Mapping[str, Any]) -> None:
        if theirs.get("version", 1) != self._plan.scope.version:
            raise InputError(
                f"this campaign's generators are of version {theirs.get('version', 1)}, and these settings "
                f"need version {self._plan.scope.version}; {_ADVICE}"
            )
        for key, ours in self._plan.settings().items():
            if theirs[key] != ours:
                raise InputError(
                    f"this campaign has {key} {json.dumps(theirs[key])}, not {json.dumps(ours)}; {_ADVICE}"
                )

    def _recall(self, entry: Mapping[str, Any]) -> Adapter:
        if entry["yours"]:
            return {subject.name: subject for subject in self._plan.selection.subjects}[entry["solver"]]
        return lookup.named(entry["solver"], entry["options"])


def stored_version(out: PathLike | None) -> int | None:
    """The version of the campaign in this folder. A damaged file is reported later, when it is loaded."""
    with suppress(InputError, TypeError, LookupError):
        if out is not None and Path(out, STATE_FILE).exists():
            versions = {"fairsuite-campaign/1": 1, "fairsuite-campaign/3": 3}
            return versions.get(read_json(Path(out, STATE_FILE))["format"], 2)
    return None


@contextmanager
def open_state(plan: Plan, out: PathLike | None) -> Iterator[CampaignState]:
    """The campaign's state, which is saved however the block ends."""
    if out is None:
        yield CampaignState(plan, None)
        return
    try:
        Path(out).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use {out} as a folder: {error.strerror}") from None
    with _locked(Path(out)):
        state = CampaignState(plan, Path(out))
        state.save()
        try:
            yield state
        finally:
            state.save()


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Lock the folder against a second campaign. Windows and some network file systems cannot."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            try:
                stack.callback(os.close, lock := os.open(folder, os.O_RDONLY))
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"another campaign is running in {folder}") from None
            except OSError:
                pass
        yield
