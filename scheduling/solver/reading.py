"""Reading a problem file: a `Problem`, or one message that names the fault."""

import json
import re

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from scheduling.solver.problem import Problem

MAX_FILE_BYTES = 32 * 1024 * 1024
_LONGEST_SHOWN = 60
_FILE_NAME = re.compile(r"[^{\n]{1,255}\.json", re.IGNORECASE)
_WANTS_CONTENTS = "read_problem takes the contents, as in read_problem(Path(name).read_bytes())"

# Pydantic words these in Python's terms; the reader has a JSON file in front of them.
_MESSAGES = {
    "extra_forbidden": "unknown key",
    "missing": "is required",
    "model_type": "must be an object",
    "dict_type": "must be an object",
    "tuple_type": "must be a list",
    "too_long": "has too many entries; the limit is {max_length}",
    "value_error": "{error}",
}


class ProblemError(ValueError):
    """The file is not a valid problem."""


def read_problem(data: bytes | str) -> Problem:
    """The problem in a file's content. Any fault in it raises a `ProblemError` that names it."""
    if not isinstance(data, bytes | bytearray | str):
        raise TypeError(f"got a {type(data).__name__}: {_WANTS_CONTENTS}")
    if isinstance(data, str) and _FILE_NAME.fullmatch(data):
        raise ProblemError(f"{data!r} looks like the name of a file: {_WANTS_CONTENTS}")
    if len(data) > MAX_FILE_BYTES:
        raise ProblemError(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
    fields = _parse(data)
    if not isinstance(fields, dict):
        raise ProblemError("the file must hold one JSON object")
    try:
        return Problem.model_validate(fields, by_name=False, by_alias=True)
    except ValidationError as error:
        raise ProblemError(_describe(error.errors()[0])) from None


def _parse(data: bytes | str) -> object:
    # Given bytes, json finds UTF-8, UTF-16 or UTF-32 by itself, with or without a mark.
    text = data.removeprefix("\ufeff") if isinstance(data, str) else data
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_float=_number)
    except ProblemError:
        raise
    except UnicodeDecodeError as error:
        fault = f"the file is not UTF-8 or UTF-16 text (byte {error.start}); save it as UTF-8"
        raise ProblemError(fault) from None
    except json.JSONDecodeError as error:
        raise ProblemError(f"the file is not valid JSON: {_syntax_fault(error)}") from None
    except RecursionError:
        raise ProblemError("the file is nested too deeply") from None
    except ValueError:
        raise ProblemError("the file holds a number with too many digits") from None


def _number(text: str) -> int | float:
    """Spreadsheets and data frames write 3 as 3.0, and JSON makes no difference between them."""
    number = float(text)
    return int(number) if number.is_integer() else number


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not before and not after:
        return "it is empty"
    if before.endswith(",") and after.startswith(("}", "]")):
        return f"remove the comma before the closing bracket in line {error.lineno}"
    if after.startswith(("//", "/*", "#")):
        return f"remove the comment in line {error.lineno}"
    found = _shown(after.partition("\n")[0].rstrip()) if after else "the end of the file"
    return f"{error}, at {found}"


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for key, value in pairs:
        if key in fields:
            raise ProblemError(f"{_shown(key)}: the key appears twice in one object")
        fields[key] = value
    return fields


def _describe(error: ErrorDetails) -> str:
    steps = (step for step in error["loc"] if step != "[key]")
    path = "".join(f"[{step}]" if isinstance(step, int) else f".{_shown(step)}" for step in steps)
    if template := _MESSAGES.get(error["type"]):
        message = template.format(**error.get("ctx", {}))
    else:
        message = error["msg"].replace("Input should", "must")
    value = error["input"]
    if message.startswith("must") and not isinstance(value, dict | list):
        message += f", not {_shown(json.dumps(value, ensure_ascii=False))}"
    return f"{path.removeprefix('.')}: {message}" if path else message


def _shown(text: str) -> str:
    """Something from the file, short and on one line."""
    text = text[:_LONGEST_SHOWN]
    return text if text and text.isprintable() else ascii(text)
