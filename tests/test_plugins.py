"""The manual's plug-ins, installed by pip into a folder of their own and run from there."""

import json
import os
import re
import socketserver
import subprocess
import sys
import threading
import tomllib
import zipfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
import skrf

import benchctl

MANUAL = (Path(__file__).parents[1] / "docs/plugins.md").read_text(encoding="utf-8")
(PROJECT,) = re.findall(r"(?s)```toml\n(.*?)```", MANUAL)
NANOVNA, CABLE = re.findall(r"(?s)```py\n(.*?)```", MANUAL)
HOTPLATE = """
from pathlib import Path
from benchctl.plugins import Thermostat, add_controller

class Hotplate(Thermostat):
    celsius = 20.0
    def connect(self): self.file = Path(self.address)
    def start(self): pass
    def read(self): return self.celsius
    def set(self, celsius):
        self.file.write_text(str(celsius), encoding="utf-8")
        self.celsius = celsius
        return celsius

add_controller("hotplate", Hotplate)
"""
BROKEN = HOTPLATE.replace('"hotplate"', '"half-added"') + "import a_package_that_is_absent"
SEQUENCE = """
fixture: {preset: coax, air: 1}
sweep: {start: 0.1 GHz, stop: 1 GHz, points: 91}
samples: {x: {thickness: 50 mm}}
steps:
  - calibrate: analyser
  - series: {sample: x, temperature: [40 °C], settle: 0 s}
  - cable: {name: x, length: 50 mm}
simulate: {samples: {x: {eps: 1.0001}}}
"""
HEATED = "{model: hotplate, address: plate.txt, lowest: 5 °C, highest: 90 °C}"
PROGRAM = """
import json, sys, benchctl
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare
from pathlib import Path

facts = benchctl.catalogue("plugins") | {"doctor": benchctl.doctor("lab.yaml").passed}
for name, dry_run in (("real", False), ("dry", True)):
    acquire(prepare("q.yaml", "lab.yaml", dry_run), Path(name), benchctl.Operator())
    slab, cable = benchctl.replay(name)
    facts[name] = [slab.summary["eps_real"], cable.detail("velocity_factor")]
try:
    benchctl.check("q.yaml", "lab.yaml", {"bench.temperature.model": "half-added"})
except benchctl.InputError as error:
    facts["refusal"] = str(error)
print(json.dumps(facts))
"""


def wheel(folder, name, points, modules):
    """Made here, since a build backend may not be installed."""
    path, info = folder / f"{name}-1.0-py3-none-any.whl", f"{name}-1.0.dist-info"
    with zipfile.ZipFile(path, "w") as archive:
        for module, text in modules.items():
            archive.writestr(f"{module}.py", text)
        archive.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")
        archive.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        lines = "".join(f"{key} = {module}\n" for key, module in points.items())
        archive.writestr(f"{info}/entry_points.txt", f"[benchctl.plugins]\n{lines}")
        archive.writestr(f"{info}/RECORD", "")
    return path


@contextmanager
def nanovna(state):
    """Its shell, with 50 mm of ε = 2.25 in an airline. It refuses its second scan."""

    def reply(command, *numbers):
        if command == "sweep" and numbers:
            state["sweep"] = " ".join(numbers)
        elif command == "scan":
            grid = skrf.Frequency(*map(int, numbers[:3]), unit="Hz")
            s = skrf.media.Freespace(grid, ep_r=2.25, z0_port=376.730313).line(0.05, "m").s
            return [" ".join(map(str, row)) for row in np.c_[grid.f, s[:, :, 0].copy().view(float)]]
        return {"version": ["1.2.40"], "sweep": [state["sweep"]] * (not numbers)}.get(command, [])

    class Shell(socketserver.BaseRequestHandler):
        def handle(self):
            while line := self.request.recv(200).decode().strip():
                state["scans"] += line.startswith("scan")
                lines = reply(*line.split())
                if line.startswith("scan") and state["scans"] == 2:
                    lines = ["usage: scan"]
                self.request.sendall("\r\n".join([line, *lines, "ch> "]).encode())

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Shell) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"TCPIP::127.0.0.1::{server.server_address[1]}::SOCKET"
        server.shutdown()


def test_the_worked_example_is_short_and_uses_public_names_alone():
    assert len((PROJECT + NANOVNA).splitlines()) < 100
    modules = re.findall(r"(?m)^from (benchctl\S*) import", NANOVNA + CABLE)
    assert set(modules) == {"benchctl", "benchctl.plugins"}


def test_plugins_are_installed_and_run_beside_a_broken_one(tmp_path):
    pytest.importorskip("pip")
    points = tomllib.loads(PROJECT)["project"]["entry-points"]["benchctl.plugins"]
    more = {"cable": CABLE, "hotplate": HOTPLATE}
    wheels = [
        wheel(tmp_path, "benchctl_nanovna", points, {"benchctl_nanovna": NANOVNA}),
        wheel(tmp_path, "lab_tools", {name: name for name in more}, more),
        wheel(tmp_path, "old_tools", {"ancient": "ancient"}, {"ancient": BROKEN}),
    ]
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--target", "site"]
    subprocess.run([*pip, *wheels], check=True, capture_output=True)
    path = os.pathsep.join([str(tmp_path / "site"), str(Path(benchctl.__file__).parents[1])])
    Path("q.yaml").write_text(SEQUENCE, encoding="utf-8")
    with nanovna(state := {"sweep": "50000 900000000 101", "scans": 0}) as address:
        bench = f"model: nanovna\naddress: {address}\ntemperature: {HEATED}"
        Path("lab.yaml").write_text(bench, encoding="utf-8")
        command, own = [sys.executable, "-c", PROGRAM], os.environ | {"PYTHONPATH": path}
        ran = subprocess.run(command, env=own, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stderr
    facts = json.loads(ran.stdout)
    assert facts["doctor"]
    assert facts["real"] == [pytest.approx(2.25, rel=1e-4), pytest.approx(1 / 1.5, rel=0.05)]
    assert facts["dry"] == pytest.approx([1, 1], rel=0.02)
    assert state == {"sweep": "50000 900000000 101", "scans": 4}
    assert Path("plate.txt").read_text(encoding="utf-8") == "25.0"
    assert facts["plugins"]["nanovna"] == "analyser, from benchctl_nanovna 1.0"
    assert "half-added" not in facts["plugins"]
    for said in (ran.stderr, facts["refusal"], str(facts["plugins"])):
        assert re.search(r"'ancient' of old_tools 1.0.*a_package_that_is_absent", said)

    # None of them is installed here.
    with pytest.raises(benchctl.InputError, match=r"technique 'cable'.* lab_tools 1\.0"):
        benchctl.replay("real")
    with pytest.raises(benchctl.InputError, match=r"this session needs the .* install it"):
        benchctl.resume("real")
