import pytest
from blindrx_tb.cargo import RELEASE, build_executable

# With an example, the features are those of `cargo test`, whose build is then used again.
DEBUG = ("--bins", "--examples")


@pytest.fixture(scope="session")
def release():
    return build_executable(*RELEASE)


@pytest.fixture(scope="session")
def debug():
    return build_executable(*DEBUG)


@pytest.fixture(scope="session")
def quantize_example():
    return build_executable(*DEBUG, name="quantize")
