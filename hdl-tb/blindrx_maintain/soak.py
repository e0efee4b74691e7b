"""Checks the RTL on fresh full-size frames, and every block of it on random configurations."""

import argparse
import os
from concurrent.futures import ThreadPoolExecutor

from blindrx_tb.model import write_vectors
from blindrx_tb.modem import check_modem, is_of_the_whole_modem
from blindrx_tb.plain import check_plain
from blindrx_tb.project import BUILD, DESIGNS, InputError, run_main
from blindrx_tb.run import Options, check

from .designs import TARGETS
from .exported_benches import build_benches
from .random_configs import Config, random_configs

# The other configurations go through an export's benches, which are quicker.
COCOTB_EVERY = 11
SNRS = (0, 3, 6, 9, 12, 15, 18, 21, 23, 25)


def stimulus_for(config: Config, index: int) -> list[object]:
    if config["receiver"]["sync"] == "fixed":
        return ["--snr", "9,30", "--frames", 5]
    if index % 4 == 3:
        return ["--stimulus", "corners", "--only", "1,5,7,8", "--snr", 8]
    return ["--snr", "3,9,18", "--frames", 1 + (config["hardware"]["frames"] > 2)]


def check_config(seed: int, index: int) -> tuple[bool, str]:
    config = random_configs(seed, index + 1)[index]
    folder = BUILD / "soak" / f"config-{seed}-{index}"
    vectors = write_vectors(folder, config, "--seed", seed, *stimulus_for(config, index))
    if index % COCOTB_EVERY == 0:
        report = check(vectors, Options(seed=seed))
        failures = "\n".join(f"FAIL {failure}" for failure in report.failures.values())
        words = None if failures else sum(report.words.values())
    else:
        benches = build_benches(vectors, vectors.folder.with_name(f"export-{seed}-{index}"))
        failures = benches.run()
        words = benches.words_passed(failures)
    if words is not None and is_of_the_whole_modem(vectors):
        passed, failures = check_modem(vectors, seed=seed)
        words = words if passed else None
    sizes = vectors.integers()
    summary = " ".join(
        f"{name}={sizes[name]}" for name in ("SUBCARRIERS", "SYMBOLS", "TAPS", "ORDER", "INIT")
    )
    verdict = f"FAIL\n{failures}" if words is None else f"PASS {words} words"
    return words is not None, f"{vectors.folder.name} ({summary}): {verdict}"


def check_frames(seed: int, design: str, frames: int) -> tuple[bool, str]:
    folder = BUILD / "soak" / f"frames-{design}-{seed}"
    stimulus = ["--seed", seed, "--snr", ",".join(map(str, SNRS)), "--frames", -(-frames // len(SNRS))]
    config = DESIGNS / f"{design}.json"
    vectors = write_vectors(folder, {}, "--config", config, "--blocks", "receiver", *stimulus)
    passed, text = check_plain(vectors)
    return passed, f"{design}: {text.splitlines()[0] if passed else text}"


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/maintain soak", description=__doc__)
    parser.add_argument("--frames", type=int, default=1000, help="from 0 to 25 dB, shared among the designs")
    parser.add_argument("--design", action="append", choices=TARGETS, help="only this one; may be repeated")
    parser.add_argument("--configs", type=int, default=24, help="random configurations")
    parser.add_argument("--first-config", type=int, default=0, metavar="I", help="to replay one, or to go on")
    parser.add_argument("--seed", type=int, default=2)
    args = parser.parse_args()
    passed = True
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        indices = range(args.first_config, args.first_config + args.configs)
        jobs = [pool.submit(check_config, args.seed, index) for index in indices]
        designs = dict.fromkeys(args.design or TARGETS) if args.frames else {}
        jobs += [
            pool.submit(check_frames, args.seed, name, -(-args.frames // len(designs))) for name in designs
        ]
        for job in jobs:
            try:
                ok, text = job.result()
            except InputError as error:
                # Otherwise the pool would run the rest for an hour, and report none of it.
                ok, text = False, f"FAIL {error}"
            print(text, flush=True)
            passed &= ok
    return passed


if __name__ == "__main__":
    run_main(main)
