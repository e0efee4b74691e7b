"""The cocotb bench. It runs inside the simulator, on the job that `run.py` describes."""

import json
import logging
import os
import random
import warnings
from collections.abc import Coroutine, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, Event, FallingEdge, First, RisingEdge

from . import rules
from .stream import Stream, cycles, now
from .vector_set import VectorSet

JOB = json.loads(os.environ["BLINDRX_JOB"])
VECTORS = VectorSet(Path(JOB["vectors"]))
# How long to listen for a word too many, once all are in.
QUIET_CYCLES = 2000
# How long words pile up behind an unread output before the reset comes.
PILE_UP_CYCLES = 64
# How many frames are collected, from that of a wrong word on.
COLLECTED_FRAMES = 4

# cocotbext-axi still calls what cocotb 2 deprecates.
warnings.filterwarnings("ignore", category=DeprecationWarning)


@dataclass(frozen=True)
class Scenario:
    """A reset, and then frames with no gap, going round the set."""

    title: str
    # None is each file whole.
    frames: int | None = None
    extra_reset_cycles: int = 0
    stalls: bool = False
    # Each sink raises tready only after it has seen tvalid.
    shy_sinks: bool = False
    # Either of these ends the scenario early, so that the next reset comes in mid-frame.
    unread: Stream | None = None
    cut_after: int | None = None

    def withholds_ready(self, stream: Stream) -> bool:
        return self.shy_sinks or stream is self.unread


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
        self.frames = VECTORS.frames_of(block)
        self.is_streaming = block in VECTORS.streaming_blocks
        self.frame_cycles = 0
        self.failure: str | None = None
        # After a wrong word, the outputs' words are only collected.
        self.is_collecting = False
        self.settled = Event()
        # The output whose tready was raised to see whether that ends a silence.
        self.released: Stream | None = None

    def scenarios(self) -> Iterator[Scenario]:
        yield Scenario("frames back to back")
        if self.frames == 1 and not self.is_streaming:
            yield Scenario("frames back to back", frames=2)
        yield Scenario(
            "a long reset, then sinks that wait for tvalid",
            frames=min(self.frames, 2),
            extra_reset_cycles=16,
            shy_sinks=True,
        )
        for stream in self.outputs:
            if stream.port.words_in(1):
                title = f"port {stream.port.name} left unread, up to a reset in mid-frame"
                yield Scenario(title, frames=1, unread=stream)
        stalls = "random stalls, with junk in tdata while tvalid is low"
        cut_after = self.random.randint(1, max(self.frame_cycles, 1))
        yield Scenario(f"{stalls}, between resets in mid-frame", frames=1, stalls=True, cut_after=cut_after)
        yield Scenario(f"{stalls}, after a reset in mid-frame", stalls=True)

    @property
    def timeout_cycles(self) -> int:
        """The harness has its value only once the simulation has begun."""
        return JOB["timeout_cycles"] or int(self.dut.timeout_cycles.value)

    async def run(self) -> str | None:
        """Plays each scenario, and gives the first failure."""
        for stream in self.outputs:
            cocotb.start_soon(self.watch_hold(stream))
            cocotb.start_soon(self.watch_reset(stream))
        for scenario in self.scenarios():
            await self.restart(scenario)
            if not self.failure:
                await self.play(scenario)
            if self.failure:
                return f"{self.failure}\n  during   {scenario.title}"
        return None

    async def restart(self, scenario: Scenario) -> None:
        await FallingEdge(self.dut.late_tick)
        self.reset.value = 1
        self.on.value = 1
        self.dut.reset_cycles.value = JOB["reset_cycles"]
        for stream in self.streams:
            stream.driver.pause = False
            stream.driver.clear()
            if stream.port.is_input:
                stream.signal("junk").value = scenario.stalls
            else:
                stream.gate(shut=stream is scenario.unread, shy=scenario.shy_sinks)
        await ClockCycles(self.clock, JOB["reset_cycles"] + scenario.extra_reset_cycles)
        self.reset.value = 0
        await FallingEdge(self.clock)

    async def play(self, scenario: Scenario) -> None:
        self.settled.clear()
        began = now()
        frames = scenario.frames
        jobs: list[Coroutine[Any, Any, None]] = []
        for stream in self.streams:
            stream.received = []
            stream.wanted = len(stream.words) if frames is None else stream.port.words_in(frames)
            if not stream.port.is_input:
                jobs.append(self.check(stream))
            elif stream.wanted:
                stream.driver.send_nowait([stream.words[i % len(stream.words)] for i in range(stream.wanted)])
            if scenario.stalls:
                jobs.append(self.stall(stream))
        watchdog = cocotb.start_soon(self.watch_progress(scenario))
        tasks = [watchdog, *(cocotb.start_soon(job) for job in jobs)]

        if scenario.cut_after is not None:
            await First(self.settled.wait(), cycles(scenario.cut_after))
        elif scenario.unread:
            await First(self.settled.wait(), RisingEdge(scenario.unread.signal("waiting")))
            watchdog.cancel()
            await First(self.settled.wait(), cycles(PILE_UP_CYCLES))
        else:
            if any(stream.wanted for stream in self.outputs):
                await self.settled.wait()
            await self.finish_the_stream()
            self.frame_cycles = self.frame_cycles or (now() - began) // self.frames
            await self.listen_for_more()
        for task in tasks:
            task.cancel()

    async def finish_the_stream(self) -> None:
        """A stream goes on after its last frame, for as long as the block takes words."""
        inputs = [stream for stream in self.streams if stream.port.is_input and self.is_streaming]
        for stream in inputs:
            while not (self.failure or stream.driver.idle()):
                moves = RisingEdge(stream.signal("tready"))
                if (
                    not stream.signal("tready").value
                    and await First(moves, cycles(self.timeout_cycles)) is not moves
                ):
                    return
                await cycles(QUIET_CYCLES)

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
        while True:
            beat = (await stream.driver.recv(compact=False)).tdata[0]
            if self.released:
                symptom = f"no word until port {self.released.port.name} had tready high"
                self.fail(rules.broken(rules.NO_WAIT_FOR_READY, stream.place(), symptom))
                return
            if not self.is_collecting and (fault := stream.judge(beat)):
                if not (JOB["keeps_wrong_words"] and stream.is_wrong_word(beat)):
                    self.fail(fault)
                    return
                self.start_collecting(stream, fault)
            if stream.seen < stream.wanted:
                stream.received.append(stream.word_of(beat))
            if self.finished():
                self.settled.set()

    def start_collecting(self, wrong: Stream, fault: str) -> None:
        self.failure, self.is_collecting = self.failure or fault, True
        frames = wrong.port.frame_of(wrong.seen) + COLLECTED_FRAMES
        for stream in self.outputs:
            stream.wanted = max(stream.seen, min(stream.wanted, stream.port.words_in(frames)))

    async def watch_hold(self, stream: Stream) -> None:
        await RisingEdge(stream.signal("withdrawn"))
        symptom = "tvalid fell or the word changed before tready"
        self.fail(rules.broken(rules.HOLD_UNTIL_READY, stream.place(), symptom))

    async def watch_reset(self, stream: Stream) -> None:
        await RisingEdge(stream.signal("valid_in_reset"))
        symptom = f"tvalid is high, though reset has lasted reset_cycles ({JOB['reset_cycles']}) or longer"
        self.fail(rules.broken(rules.LOW_IN_RESET, f"{stream.name()}, cycle {now()}", symptom))

    async def watch_progress(self, scenario: Scenario) -> None:
        withheld = [stream for stream in self.outputs if scenario.withholds_ready(stream)]
        # A silence just short of two periods can pass for progress, so only a longer one blames tready.
        period = self.timeout_cycles * (2 if withheld else 1)
        if not (silent := await self.silence(period)):
            return
        for stream in withheld:
            self.released = stream
            stream.gate(shut=False, shy=False)
            await cycles(period)
        expected = silent.port.describe(silent.words[silent.seen % len(silent.words)])
        self.fail(
            f"time-out at {silent.place()}\n  expected {expected}\n"
            f"  actual   no output for {self.timeout_cycles} cycles (--timeout-cycles)"
        )

    async def silence(self, period: int) -> Stream | None:
        """Waits for a period without output, and gives a port that still owes words. None if all came."""
        while not self.finished():
            before = [stream.seen for stream in self.outputs]
            await cycles(period)
            owing = [stream for stream in self.outputs if stream.seen < stream.wanted]
            if owing and before == [stream.seen for stream in self.outputs] and not self.is_scanning():
                return owing[0]
        return None

    def is_scanning(self) -> bool:
        """Whether a block that streams is still taking samples, among which there need be no frame."""
        samples = self.streams[0]
        return self.is_streaming and not samples.driver.idle() and bool(samples.signal("tready").value)

    async def stall(self, stream: Stream) -> None:
        """Mostly short pauses, some that fill the FIFOs, and now and then one as long as a frame."""
        driver, long_pauses = stream.driver, 2
        longest = min(self.frame_cycles, self.timeout_cycles // 8) + 1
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
    failure = await bench.run()
    bench.on.value = 0
    await cycles(2)

    kept = [stream for stream in bench.outputs if stream.received and bench.is_collecting]
    result = {
        "failure": failure,
        "words": sum(stream.seen for stream in bench.outputs),
        "dumps": {stream.port.full_name: stream.write_received() for stream in kept},
    }
    Path(f"{block}.result.json").write_text(json.dumps(result))
    assert failure is None
