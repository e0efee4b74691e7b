"""Installs the bench's own tools into the user's cache on first use, apart from the user's packages."""

import fcntl
import hashlib
import importlib.metadata
import importlib.util
import platform
import shutil
import subprocess
import sys
import tempfile
import venv
from collections.abc import Sequence
from pathlib import Path

from .project import CACHE, InputError

TOOLS = CACHE / "tools"
# With all that they depend on, as in requirements/.
COCOTB = [
    "cocotb==2.1.0",
    "cocotb-bus==0.3.0",
    "cocotbext-axi==0.1.28",
    "find_libpython==0.5.1",
    "iniconfig==2.3.1",
    "packaging==26.4",
    "pluggy==1.7.0",
    "Pygments==2.21.0",
    "pytest==9.2.0",
    "scapy==2.8.0",
]


def use_cocotb() -> None:
    """Makes the pinned cocotb the one that this process imports, whichever the user has."""
    if not all(_is_installed(package) for package in COCOTB if package.startswith("cocotb")):
        remedy = "or install blindrx[hdl] in an environment of its own"
        sys.path.insert(0, str(python_packages(COCOTB, remedy)))


def python_packages(packages: Sequence[str], remedy: str) -> Path:
    """A folder that holds just these."""
    key = hashlib.sha256(repr([packages, sys.implementation.cache_tag, platform.machine()]).encode())
    folder = TOOLS / f"{packages[0].replace('==', '-')}-{key.hexdigest()[:8]}"
    if not folder.exists():
        print(f"Installing {packages[0]} into {folder}, once", file=sys.stderr)
        with _scratch() as scratch:
            staged = Path(scratch) / "packages"
            install = [_python_with_pip(Path(scratch)), "-m", "pip", "install", "--quiet", "--no-deps"]
            result = subprocess.run([*install, "--target", staged, *packages], capture_output=True, text=True)
            if result.returncode:
                raise InputError(
                    f"pip could not install {packages[0]}; mend that, {remedy}:\n{result.stderr}"
                )
            try:
                staged.rename(folder)
            except OSError:
                # Another run may have been first.
                if not folder.exists():
                    raise
    return folder


def conda_program(name: str, version: str) -> Path | None:
    """conda-forge's build of a program. None without micromamba, or if that cannot get it."""
    prefix = TOOLS / f"{name}-{version}"
    done = prefix / "blindrx-installed"
    if not done.exists() and (micromamba := shutil.which("micromamba")):
        with _scratch(), (TOOLS / f"{prefix.name}.lock").open("w") as lock:
            # An environment has its own path built in, so it cannot be made elsewhere and moved.
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not done.exists():
                print(f"Installing {name} {version} from conda-forge into {prefix}, once", file=sys.stderr)
                shutil.rmtree(prefix, ignore_errors=True)
                command = [micromamba, "create", "-y", "-q", "-p", str(prefix), "-c", "conda-forge"]
                result = subprocess.run([*command, f"{name}={version}"], capture_output=True, text=True)
                if result.returncode:
                    print(f"micromamba could not install it: {result.stderr.strip()[-500:]}", file=sys.stderr)
                else:
                    done.touch()
    return prefix / "bin" / name if done.exists() else None


def _is_installed(package: str) -> bool:
    name, version = package.split("==")
    try:
        return importlib.metadata.version(name) == version
    except importlib.metadata.PackageNotFoundError:
        return False


def _scratch() -> tempfile.TemporaryDirectory[str]:
    try:
        TOOLS.mkdir(parents=True, exist_ok=True)
        return tempfile.TemporaryDirectory(dir=TOOLS)
    except OSError as error:
        raise InputError(
            f"{TOOLS}: {error.strerror}; set XDG_CACHE_HOME to a folder that you may write"
        ) from error


def _python_with_pip(scratch: Path) -> str:
    """Environments that uv or pipx made have no pip."""
    if importlib.util.find_spec("pip"):
        return sys.executable
    try:
        venv.create(scratch / "venv", with_pip=True)
    except (OSError, subprocess.CalledProcessError, SystemExit) as error:
        raise InputError("this Python has no pip; on Debian or Ubuntu, install python3-venv") from error
    return str(scratch / "venv" / "bin" / "python")
