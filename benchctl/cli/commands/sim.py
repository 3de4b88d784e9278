"""``benchctl sim``."""

import time
from pathlib import Path
from typing import Annotated

from benchctl.cli.app import command, option


@command("sim", "--model e8364c --port 0")
def sim(
    model: Annotated[str, option("MODEL", "The analyser to imitate, such as e8364c.", "--model")],
    port: Annotated[int, option("N", "The loopback port; 0, the default, picks a free one.")] = 0,
    dut: Annotated[Path | None, option("FILE", "Start calibrated, with this connected.")] = None,
    seed: Annotated[int, option("N", "For the error boxes and the noise.")] = 1,
) -> None:
    """Serve a simulated analyser on loopback until interrupted."""
    from benchctl.api.simulating import simulate

    with simulate(model, port=port, dut=dut, seed=abs(seed)) as server:
        print(server.resource, flush=True)
        while True:
            time.sleep(0.2)
