import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import fairsuite as fs
from fairsuite.model.run import Stopped
from fairsuite.workers.calls import WorkerDiedError, WorkerUnavailableError, call, close_idle
from tests.support import ROOT, is_running, wait_until


def pid(channel):
    return os.getpid()


def count_to(channel, number):
    print("noise on standard output")
    for each in range(number):
        channel.send(each)
    return bytes(10**7)


def fail(channel, error):
    raise error


def die(channel):
    if os.fork() == 0:  # holds the connection open
        time.sleep(600)
    os.kill(os.getpid(), signal.SIGSEGV)


def hold_the_gil(channel):
    channel.send((os.getpid(), subprocess.Popen(["sleep", "600"]).pid, tempfile.mkdtemp()))
    sum(range(10**15))


def wait_for_the_word(channel):
    channel.send(os.getpid())
    while not channel.is_over():
        pass


def wait_for_file(channel, path):
    channel.send(None)
    while not path.exists():
        time.sleep(0.01)
    return os.getpid()


def surroundings(channel):
    return Path.cwd(), os.environ.get("FAIRSUITE_TEST")


def test_messages_come_in_order_and_the_worker_is_reused():
    heard, first = [], call(pid)
    assert len(call(count_to, 1000, on_message=heard.append)) == 10**7
    assert heard == [*range(1000)]
    assert os.getpid() != first == call(pid)


@pytest.mark.parametrize(
    ("error", "raised"),
    [(fs.InputError("x"), fs.InputError), (Stopped(), Stopped), (KeyError("x"), fs.SolverError)],
)
def test_an_error_comes_back(error, raised):
    with pytest.raises(raised):
        call(fail, error)


def test_a_death_is_an_error_and_the_next_call_works():
    with pytest.raises(WorkerDiedError, match="signal 11"):
        call(die)
    idle = call(pid)
    os.kill(idle, signal.SIGKILL)
    wait_until(lambda: not is_running(idle))
    assert call(pid) != idle


def test_a_worker_that_does_not_stop_is_killed_with_its_children_and_files():
    heard = []
    with pytest.raises(Stopped):
        call(hold_the_gil, on_message=heard.extend, is_over=lambda: heard)
    worker, child, folder = heard
    wait_until(lambda: not is_running(worker) and not is_running(child))
    assert not Path(folder).exists()


def test_a_worker_that_stops_when_told_is_kept(monkeypatch):
    monkeypatch.setattr("fairsuite.workers.worker._GRACE_SECONDS", 60)
    heard = []
    with pytest.raises(Stopped):
        call(wait_for_the_word, on_message=heard.append, is_over=lambda: heard)
    assert [call(pid)] == heard


def test_calls_at_once_get_a_worker_each(tmp_path):
    all_there = threading.Barrier(3, action=(tmp_path / "go").touch)
    with ThreadPoolExecutor(3) as threads:
        calls = [
            threads.submit(call, wait_for_file, tmp_path / "go", on_message=lambda _: all_there.wait())
            for _ in range(3)
        ]
    assert len({each.result() for each in calls}) == 3


def test_a_reused_worker_follows_the_callers_folder_and_environment(monkeypatch, tmp_path):
    call(pid)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FAIRSUITE_TEST", "new")
    assert call(surroundings) == (tmp_path, "new")


def test_a_frozen_application_is_not_started_again(monkeypatch):
    close_idle()
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    with pytest.raises(WorkerUnavailableError, match="frozen"):
        call(pid)


FORKING_CALLER = """
import os, time
from fairsuite.workers.calls import call
from tests.workers.test_calls import hold_the_gil

def fork(message):
    if (copy := os.fork()) == 0:
        time.sleep(600)
    print(copy, *message, flush=True)

call(hold_the_gil, on_message=fork)
"""


def test_a_worker_ends_with_a_killed_caller_even_if_that_has_forked():
    with subprocess.Popen([sys.executable, "-c", FORKING_CALLER], stdout=subprocess.PIPE, cwd=ROOT) as caller:
        copy, worker, child, folder = caller.stdout.readline().decode().split()
        caller.kill()
    try:
        wait_until(lambda: not (is_running(int(worker)) or is_running(int(child)) or Path(folder).exists()))
    finally:
        os.kill(int(copy), signal.SIGKILL)


def test_neither_a_banner_nor_closed_streams_reach_the_channel(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome')")
    script = (
        "import os; from fairsuite.workers.calls import call; from tests.workers.test_calls import count_to; "
        "os.closerange(0, 3); os._exit(len(call(count_to, 3)) != 10**7)"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONUNBUFFERED": "1"}
    subprocess.run([sys.executable, "-c", script], env=environment, cwd=ROOT, check=True)


@pytest.mark.parametrize("error", [TimeoutError, ConnectionResetError, EOFError])
def test_what_the_callers_signal_handler_raises_is_no_death_of_the_worker(error):
    def too_late(*_):
        raise error("the caller's deadline")

    call(pid)
    before = signal.signal(signal.SIGUSR1, too_late)
    timer = threading.Timer(0.1, signal.pthread_kill, [threading.get_ident(), signal.SIGUSR1])
    try:
        timer.start()
        with pytest.raises(error, match="the caller's deadline"):
            call(hold_the_gil)
    finally:
        timer.join()
        signal.signal(signal.SIGUSR1, before)
