import os
import pickle
import pty
import signal
import subprocess
import sys
from contextlib import contextmanager
from functools import partial
from unittest import mock

import dask
import numpy as np
import psutil
import pytest
from cli_runner import run
from distributed import Client, LocalCluster
from processes import has_ended

import dlg
from dlg.campaign import read_campaign, run_campaign
from dlg.campaign.tasks import perform

DASK = {
    "distributed.worker.profile.enabled": False,
    "distributed.deploy.lost-worker-timeout": "600s",  # a busy machine restarts a worker slowly
}
DEAF_WORKER = """
import multiprocessing, time
from dlg.campaign import engines

lifeline, held_end = multiprocessing.Pipe(duplex=False)
engines._start_worker(lifeline)

def job():
    try:
        held_end.close()
        time.sleep(60)
    except SystemExit:
        print("missed", flush=True)

engines._work(job)
time.sleep(60)
"""


def test_a_worker_that_misses_the_end_of_its_run_is_told_again():
    worker = subprocess.run([sys.executable, "-c", DEAF_WORKER], capture_output=True, timeout=50)
    assert (worker.returncode, worker.stdout) == (1, b"missed\n")


def assert_same(first, second):
    assert first.summary.read_bytes() == second.summary.read_bytes()
    assert not first.failed
    for case in first:
        one, other = (campaign.waves_path(case) for campaign in (first, second))
        np.testing.assert_array_equal(dlg.load(one).phase, dlg.load(other).phase)
        peaks = [path.with_name("nonlinear.csv").read_bytes() for path in (one, other)]
        assert peaks[0] == peaks[1]


@contextmanager
def local_cluster(folder, workers):
    with (
        dask.config.set(DASK),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=str(folder),
        ) as cluster,
        Client(cluster, set_as_default=False, timeout=120) as client,
    ):
        client.wait_for_workers(workers)
        yield cluster, client


def threads_seen(out):
    return {log.read_text().strip() for log in out.glob("runs/*/solver.log")}


@pytest.fixture
def four_threads():
    """Dask leaves its own values in this process, so the whole environment is put back."""
    with mock.patch.dict(os.environ, OMP_NUM_THREADS="4"):
        os.environ.pop("MKL_NUM_THREADS", None)
        yield


def test_on_dask_a_solver_is_stopped_and_fails_alone(study, wait_until, four_threads):
    study.with_solver(study.small.replace("[3, 4]", "3"))
    (study.home / "kill-worker-0").touch()
    once = dask.config.set({"distributed.scheduler.allowed-failures": 0})
    with once, local_cluster(study.home / "dask", 1) as (cluster, client):
        os.environ["OMP_NUM_THREADS"] = "4"
        (case,) = study.run(client=client)
        assert (case.nonlinear_runs, study.solver_calls()) == (2, [0, 0, 1, 2])
        assert "1 of 3 nonlinear runs failed: its worker process died" in case.error
        assert threads_seen(study.out) == {"threads 4 None"}

        (study.home / "kill-worker-0").rename(study.home / "wait-0")
        words = ["run", study.file, "--out", study.out, "--scheduler", cluster.scheduler_address]
        for how in (signal.SIGINT, signal.SIGKILL):
            with subprocess.Popen(
                [sys.executable, "-m", "dlg", *words],
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            ) as process:
                wait_until(lambda: process.poll() is not None or (study.home / "waiting").exists())
                solver = int((study.home / "waiting").read_text())
                (study.home / "waiting").unlink()
                process.send_signal(how)
            wait_until(partial(has_ended, solver))
    with pytest.raises(dlg.InputError, match="the Dask cluster failed"):
        study.run("too-late", client=client)


@pytest.fixture(scope="class")
def two_workers(tmp_path_factory):
    with mock.patch.dict(os.environ), local_cluster(tmp_path_factory.mktemp("dask"), 2) as started:
        yield started


class TestOnOneCluster:
    def test_screening_gives_what_it_gives_here(self, study, two_workers):
        study.with_solver(study.small.replace("[3, 4]", "4").replace('"1h"', '"5min"'))
        study.edit("window = 20\n", 'method = "screening"\nruns = 20\n')
        (there,) = study.run("dask-out", client=two_workers[1])
        (here,) = study.run()
        assert there.screened_median == pytest.approx(here.screened_median, rel=1e-6)
        assert study.solver_calls() == sorted([*range(20)] * 2)

    def test_the_results_are_the_local_ones_though_a_worker_is_killed(self, study, two_workers):
        cluster, client = two_workers
        study.with_solver(study.small.replace("n = 3", "n = 3\nheadings = [150, 180]"))
        local = study.run()
        order = study.home / "kill-worker-once-1"
        order.touch()
        before = set(client.run(os.getpid).values())
        sockets = [
            s for pid in (os.getpid(), *before) for s in psutil.Process(pid).net_connections()
        ]
        assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
        assert_same(local, study.run("by-client", client=client))
        client.wait_for_workers(2)
        assert not order.exists()
        assert len(before - set(client.run(os.getpid).values())) == 1

        out = study.home / "by-address"
        result = run("run", study.file, "--out", out, "--scheduler", cluster.scheduler_address)
        assert result.status == 0
        assert_same(local, read_campaign(out))


def test_local_workers_give_the_same_results_though_one_is_killed(study, four_threads):
    study.with_solver()
    alone = study.run()
    (study.home / "kill-worker-once-1").touch()
    assert_same(alone, study.run("by-three", workers=3))
    assert not (study.home / "kill-worker-once-1").exists()
    assert threads_seen(study.home / "by-three") == threads_seen(study.out) == {"threads 4 None"}


def test_a_task_that_always_kills_its_worker_fails_alone(study, wait_until):
    study.with_solver(study.small.replace("[3, 4]", "3"))
    (study.home / "kill-worker-0").touch()
    (case,) = study.run(workers=2)
    assert (case.nonlinear_runs, study.solver_calls()) == (2, [0, 0, 1, 2])
    assert "1 of 3 nonlinear runs failed: its worker process died" in case.error
    orphans = [int(path.name[7:]) for path in study.home.glob("orphan-*")]
    assert len(orphans) == 2
    wait_until(lambda: all(map(has_ended, orphans)))


def test_a_worker_that_cannot_serve_says_why(tmp_path):
    parcel = pickle.dumps(None)
    with pytest.raises(dlg.InputError, match=r"install dlg 0\.0 on every worker"):
        perform(parcel, "0.0", tmp_path, tmp_path, tmp_path)
    with pytest.raises(dlg.InputError, match="every worker shares"):
        perform(parcel, dlg.__version__, tmp_path, tmp_path / "absent", tmp_path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"workers": 0}, "at least 1"),
        ({"client": 8786}, "client must be"),
        ({"client": " "}, "address is empty"),
        ({"client": "nonsense://127.0.0.1"}, "cannot reach"),
        ({"client": object(), "workers": 2}, "leave it out"),
    ],
)
def test_a_bad_engine_is_refused(study, options, message):
    with pytest.raises(dlg.InputError, match=message):
        run_campaign(study.file, study.out, **options)
    assert not study.out.exists()


def test_a_terminal_shows_a_bar(study):
    screen, terminal = pty.openpty()
    words = [sys.executable, "-m", "dlg", "run", study.file, "--out", study.out, "--workers", "1"]
    environment = {**os.environ, "TERM": "xterm"}
    with (
        subprocess.Popen(words, stderr=terminal, env=environment),
        os.fdopen(screen, "rb", 0) as shown,
    ):
        os.close(terminal)
        text = b""
        try:
            while more := shown.read(4096):
                text += more
        except OSError:  # how Linux ends a terminal's output
            pass
    assert b"waves" in text
    assert b"100%" in text
