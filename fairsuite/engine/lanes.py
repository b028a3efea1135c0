"""Running sequences of techniques side by side. Compiled loops and SCIP release the interpreter's lock."""

import sys
import threading
from collections.abc import Callable, Sequence

from fairsuite.engine.board import Board
from fairsuite.engine.native.functions import watching
from fairsuite.model.run import Stopped

# A lane that comes back from native code waits this long for the interpreter; the default is 5 ms.
_SWITCH_SECONDS = 1e-4


def run_lanes(
    board: Board, lanes: Sequence[Callable[[], None]], chore: Callable[[], None] | None = None
) -> None:
    """Run until all lanes have ended. `chore` runs beside them, but is not waited for.

    The calling thread only waits, so that Ctrl-C never lands in a callback of SCIP, which would swallow it.
    """
    failures: list[BaseException] = []

    def guarded(lane: Callable[[], None]) -> None:
        try:
            with watching(board):
                lane()
        except Stopped:
            pass
        except BaseException as error:
            failures.append(error)
            board.close()

    threads = [
        threading.Thread(target=guarded, args=(lane,), daemon=True) for lane in (*lanes, chore) if lane
    ]
    switch_seconds = sys.getswitchinterval()
    try:
        if len(lanes) > 1:
            sys.setswitchinterval(_SWITCH_SECONDS)
        for thread in threads:
            thread.start()
        for thread in threads[: len(lanes)]:
            thread.join()
    finally:
        board.close()
        for thread in threads:
            if thread.is_alive():
                thread.join()
        if len(lanes) > 1:
            sys.setswitchinterval(switch_seconds)
    if failures:
        raise failures[0]
