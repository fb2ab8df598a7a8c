"""Ctrl-C and progress, on a terminal and in a notebook."""

import faulthandler
import os
import pty
import signal
import subprocess
import sys
import termios
import threading

import pytest
from jupyter_client.manager import KernelManager
from support import IDS, POINT, QUICK

import mops_hep as mops

ENDLESS = 10**8


@pytest.fixture(autouse=True)
def _give_up():
    """A call that does not stop would go on for hours. It ends the tests instead, with the stack of each thread."""
    faulthandler.dump_traceback_later(300, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


def interrupted(call):
    """Has Ctrl-C come during a call. The thread that sends it can only run if the call releases the interpreter."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)


def test_ctrl_c_stops_the_warm_up():
    interrupted(lambda: mops.Generator("pp-z", settings={"warmup.points": 2e6}))


def test_ctrl_c_uses_up_no_events(quick, tmp_path):
    expected = quick.sample(20).tolist()
    quick.next_event = 10
    path = tmp_path / "events.lhe"
    path.write_text("precious")
    interrupted(lambda: quick.sample(ENDLESS))
    interrupted(lambda: list(quick.batches(ENDLESS, size=ENDLESS)))
    interrupted(lambda: quick.write_lhe(path, ENDLESS, overwrite=True))
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "precious"
    assert quick.sample(10).tolist() == expected[10:]


def test_a_terminal_shows_progress():
    script = f"import mops_hep; mops_hep.Generator('ee-z', settings={QUICK}).sample({ENDLESS})"
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    with subprocess.Popen([sys.executable, "-c", script], stderr=theirs) as child:
        os.close(theirs)
        shown = b""
        try:
            while shown.count(b"/100M") < 3:
                shown += os.read(ours, 1000)
        finally:
            child.kill()
    assert b"events" in shown


def test_a_pipe_shows_progress_only_if_asked():
    def printed(progress):
        script = f"import mops_hep; list(mops_hep.Generator('ee-z', 1, {QUICK}, progress={progress}).batches(20, 10))"
        return subprocess.run([sys.executable, "-Wignore", "-c", script], capture_output=True, check=True).stderr

    assert b"events" in printed(True) and printed(None) == b""


def test_a_notebook_shows_progress_and_histories_and_can_be_interrupted(tmp_path):
    kernel = KernelManager(transport="ipc", ip=str(tmp_path / "kernel"), connection_file=str(tmp_path / "kernel.json"))
    kernel.start_kernel()
    client = kernel.client()
    shown = []

    def interrupt_at_the_bar(message):
        shown.append(message["content"])
        if ["/100M" in content.get("text", "") for content in shown].count(True) == 1 and "text" in shown[-1]:
            kernel.interrupt_kernel()

    def execute(code):
        return client.execute_interactive(code, timeout=120, output_hook=interrupt_at_the_bar)["content"]

    try:
        client.wait_for_ready(120)
        execute(f"import mops_hep; mops_hep.history('ee-z', *{IDS}, {POINT})")
        assert any("<svg" in content.get("data", {}).get("image/svg+xml", "") for content in shown)
        assert execute(f"mops_hep.Generator('ee-z', 1, {QUICK}).sample({ENDLESS})")["ename"] == "KeyboardInterrupt"
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
