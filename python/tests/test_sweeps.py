import os
import signal
import threading
import time

import distributed
import numpy as np

import ddn

SWEEP = """
scenario = "room.toml"
seeds = 6
grid.group.count = [-1, 150, 200, 90000]
grid.model.speed = [1, 1.3]
"""


def test_a_dict_runs_on_local_threads(room):
    rows = ddn.sweep({"scenario": room, "grid": {"model.speed": np.array([0.5, 1.5, -1])}})
    assert [row["model.speed"] for row in rows] == [0.5, 1.5, -1]
    assert rows[0]["evacuation_time"] > 2 * rows[1]["evacuation_time"]
    assert rows[0]["error"] is None
    assert "give a value from" in rows[2]["error"]


def test_a_cluster_that_loses_a_worker_gives_the_rows_of_the_command_line(
    tmp_path, command, monkeypatch
):
    (tmp_path / "plan.wkt").write_text("POLYGON((0 0,12 0,12 12,0 12))")
    scenario = "domain = 'plan.wkt'\ngroup = { count = 1, exit = 'LINESTRING(12 5,12 7)' }"
    (tmp_path / "room.toml").write_text(scenario)
    (tmp_path / "sweep.toml").write_text(SWEEP)
    command("sweep", tmp_path / "sweep.toml", "-o", tmp_path / "local")

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        cluster.get_client() as client,
    ):
        victim, _ = client.run(os.getpid).values()
        journal, done_at_kill = tmp_path / "dask" / "runs-0-of-1.jsonl", []

        def kill_one():
            while not journal.exists() or journal.read_text().count("values") < 4:
                time.sleep(0.01)
            os.kill(victim, signal.SIGKILL)
            done_at_kill.append(journal.read_text().count("values"))

        threading.Thread(target=kill_one, daemon=True).start()
        # The workers started elsewhere, so these paths mean nothing to them.
        monkeypatch.chdir(tmp_path)
        rows = ddn.sweep("sweep.toml", "dask", client=client)
        assert victim not in client.run(os.getpid, on_error="ignore").values()

    assert done_at_kill[0] < 24
    assert len(rows) == 48
    local, remote = ((tmp_path / name / "results.csv").read_bytes() for name in ("local", "dask"))
    assert local == remote
