"""The rules of a block's ports, in the words that a failure quotes. The plain bench uses the same words."""

NO_WAIT_FOR_READY = "tvalid must not wait for tready"
HOLD_UNTIL_READY = "tvalid, tdata and tlast must hold until tready"
LOW_IN_RESET = "tvalid must be low in reset"
EXACT_WIDTH = "a port must be exactly as wide as its word"


def broken(rule: str, place: str, symptom: str) -> str:
    return f"broken rule at {place}\n  rule     {rule}\n  actual   {symptom}"
