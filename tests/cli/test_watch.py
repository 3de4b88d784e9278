def test_watch_shows_the_path_loss_and_leaves_nothing_behind(cli, tmp_path):
    loss = "simulate.free_space.path_loss"
    levels = [
        cli("watch", "trm-wband", "--dry-run", "--json", "--set", f"{loss}={db}dB").json["sweeps"][
            0
        ]
        for db in (3, 9)
    ]
    assert 5.8 < levels[0]["mean_db"] - levels[1]["mean_db"] < 6.2
    shown = cli("watch", "--bench", "e8364b-n5260a", "--dry-run", "--count", "2")
    assert "below the best so far" in shown.out
    assert "110 GHz" in shown.out
    assert list(tmp_path.iterdir()) == []
