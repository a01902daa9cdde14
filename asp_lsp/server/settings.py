"""The editor's settings: the `asp-lsp` section, sent at the start or whenever it changes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from asp_lsp.solver.process import DEFAULT_CAPS, RUN_SECONDS, Caps
from asp_lsp.workspace.configuration import (
    Configuration,
    SettingError,
    read_codes,
    read_endings,
    read_switch,
    read_target,
)

SECTION = "asp-lsp"


class Settings(NamedTuple):
    overrides: Configuration = Configuration()
    ground_on_save: bool = True
    run_scripts: bool = False
    caps: Caps = DEFAULT_CAPS
    run_seconds: float = RUN_SECONDS
    python_strings: bool = True


def _amount(key: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value < 1e6:
        raise SettingError(key, "must be a positive number")
    return value


def read_settings(sent: object) -> tuple[Settings, list[SettingError]] | None:
    """Takes the section, by itself or under its name. None if what was sent is not meant for this server.

    A setting with a mistake keeps its default. Keys of the editor's own in the section are passed over.
    """
    outer = sent if isinstance(sent, dict) else {}
    section = outer.get(SECTION, outer)
    values = section if isinstance(section, dict) else {}
    errors, keys = [], set()

    def setting(key: str, read: Callable[[str, object], Any], default: Any) -> Any:
        keys.add(key)
        try:
            # Lua cannot tell an empty list from an empty table.
            return default if values.get(key) in (None, {}) else read(f"{SECTION}.{key}", values[key])
        except SettingError as error:
            errors.append(error)
            return default

    settings = Settings(
        Configuration(
            setting("target", read_target, None),
            setting("ignore", read_codes, frozenset()),
            endings=setting("endings", read_endings, ()),
        ),
        setting("groundOnSave", read_switch, True),
        setting("runScripts", read_switch, False),
        Caps(
            setting("groundTimeLimit", _amount, DEFAULT_CAPS.seconds),
            round(setting("groundMemoryLimit", _amount, DEFAULT_CAPS.megabytes)),
        ),
        setting("runTimeLimit", _amount, RUN_SECONDS),
        setting("pythonStrings", read_switch, True),
    )
    return (settings, errors) if outer.get(SECTION) is not None or not keys.isdisjoint(values) else None
