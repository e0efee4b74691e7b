"""The cocotb bench. It runs inside the simulator, on the job that `run.py` describes."""

import json
import logging
import os
import random
import warnings
from collections.abc import Coroutine
from pathlib import Path
from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, Event, FallingEdge, First, RisingEdge

from .harness import signal_prefix
from .stream import Stream, cycles, now
from .vector_set import VectorSet

JOB = json.loads(os.environ["BLINDRX_JOB"])
VECTORS = VectorSet(Path(JOB["vectors"]))
# How long to listen for a word too many, once all are in.
QUIET_CYCLES = 2000

# cocotbext-axi still calls what cocotb 2 deprecates.
warnings.filterwarnings("ignore", category=DeprecationWarning)


class Bench:
    def __init__(self, dut: Any, block: str) -> None:
        logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.ERROR)
        self.dut = dut
        self.clock, self.reset, self.on = (
            getattr(dut, f"{block}_{name}") for name in ("late_clk", "rst", "on")
        )
        self.random = random.Random(f"{JOB['seed']} {block} {VECTORS.config}")
        self.streams = [Stream(dut, port, self.clock, self.reset) for port in VECTORS.ports(block)]
        self.outputs = [stream for stream in self.streams if not stream.port.is_input]
        self.frame_cycles = 0
        self.failure: str | None = None
        self.settled = Event()

    async def restart(self) -> None:
        await FallingEdge(self.dut.late_tick)
        self.reset.value = 1
        self.on.value = 1
        for stream in self.streams:
            stream.driver.pause = False
            stream.driver.clear()
        await ClockCycles(self.clock, JOB["reset_cycles"])
        self.reset.value = 0
        await FallingEdge(self.clock)

    async def play(self, frames: int | None, stalls: bool, cut_after: int | None = None) -> None:
        """Resets, then sends `frames` frames with no gap, going round the set; `None` is each file whole."""
        await self.restart()
        self.settled.clear()
        began = now()
        jobs: list[Coroutine[Any, Any, None]] = [self.watch_progress()]
        for stream in self.streams:
            stream.seen = 0
            stream.wanted = len(stream.words) if frames is None else frames * stream.port.frame_words
            if not stream.port.is_input:
                jobs += [self.check(stream), self.watch_protocol(stream)]
            elif stream.wanted:
                stream.driver.send_nowait([stream.words[i % len(stream.words)] for i in range(stream.wanted)])
            if stalls:
                jobs.append(self.stall(stream))
        tasks = [cocotb.start_soon(job) for job in jobs]

        if cut_after is not None:
            await First(self.settled.wait(), cycles(cut_after))
        else:
            if any(stream.wanted for stream in self.outputs):
                await self.settled.wait()
            self.frame_cycles = self.frame_cycles or (now() - began) // VECTORS.frames
            await self.listen_for_more()
        for task in tasks:
            task.cancel()

    async def listen_for_more(self) -> None:
        if self.failure:
            return
        self.settled.clear()
        await First(self.settled.wait(), cycles(QUIET_CYCLES))
        for stream in self.streams:
            if stream.port.is_input and not stream.driver.idle():
                self.fail(f"block {stream.port.block} finished without taking all of {stream.port.path}")

    def fail(self, message: str) -> None:
        self.failure = self.failure or message
        self.settled.set()

    def finished(self) -> bool:
        return all(stream.seen == stream.wanted for stream in self.outputs)

    async def check(self, stream: Stream) -> None:
        while not (fault := stream.judge((await stream.driver.recv(compact=False)).tdata[0])):
            stream.seen += 1
            if self.finished():
                self.settled.set()
        self.fail(fault)

    async def watch_protocol(self, stream: Stream) -> None:
        await RisingEdge(getattr(self.dut, f"{signal_prefix(stream.port)}_withdrawn"))
        self.fail(f"tvalid fell or the word changed before tready, at {stream.place()}")

    async def watch_progress(self) -> None:
        while not self.finished():
            before = [stream.seen for stream in self.outputs]
            await cycles(JOB["timeout_cycles"])
            waiting = [stream for stream in self.outputs if stream.seen < stream.wanted]
            if waiting and before == [stream.seen for stream in self.outputs]:
                expected = waiting[0].words[waiting[0].seen % len(waiting[0].words)]
                self.fail(
                    f"time-out at {waiting[0].place()}\n  expected {waiting[0].port.describe(expected)}\n"
                    f"  actual   no output for {JOB['timeout_cycles']} cycles (--timeout-cycles)"
                )

    async def stall(self, stream: Stream) -> None:
        """Mostly short pauses, some that fill the FIFOs, and now and then one as long as a frame."""
        driver, long_pauses = stream.driver, 2
        longest = min(self.frame_cycles, JOB["timeout_cycles"] // 8) + 1
        while not self.finished() and not (stream.port.is_input and driver.idle()):
            length = self.random.choice([1, 1, 1, 2, 3, 5, 40])
            if long_pauses and self.random.random() < 4 / (stream.wanted + 4):
                length, long_pauses = longest, long_pauses - 1
            driver.pause = True
            await cycles(length)
            driver.pause = False
            await cycles(self.random.choice([1, 1, 2, 3, 8, 60]))
            # Sleep while the block is busy elsewhere.
            peer = driver.bus.tready if stream.port.is_input else driver.bus.tvalid
            if not peer.value:
                await RisingEdge(peer)


@cocotb.test()
@cocotb.parametrize(block=JOB["blocks"])
async def equals_the_model(dut: Any, block: str) -> None:
    bench = Bench(dut, block)
    scenario = "frames back to back"
    await bench.play(None, stalls=False)
    if not bench.failure and VECTORS.frames == 1:
        await bench.play(2, stalls=False)
    if not bench.failure:
        scenario = "random stalls, up to a reset in mid-frame"
        await bench.play(1, stalls=True, cut_after=bench.random.randint(1, max(bench.frame_cycles, 1)))
    if not bench.failure:
        scenario = "random stalls, after a reset in mid-frame"
        await bench.play(None, stalls=True)
    bench.on.value = 0
    await cycles(2)

    failure = bench.failure and f"{bench.failure}\n  during   {scenario}"
    Path(f"{block}.json").write_text(
        json.dumps({"failure": failure, "words": sum(s.seen for s in bench.outputs)})
    )
    assert failure is None
