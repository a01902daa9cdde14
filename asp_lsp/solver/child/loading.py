"""Loads a program into clingo: the one place where its text, constants, scripts, theory and parts come together."""

from __future__ import annotations

import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any

import clingo

from asp_lsp.solver.instrument.names import FALSE
from asp_lsp.solver.messages import PREVIEW_STEPS, Message, Report, ScriptError, Setup, SolverError, Source, Stage

GroundParts = Sequence[tuple[str, Sequence[clingo.Symbol]]]

_MAX_MESSAGES = 200
_MAX_REPEATED_MESSAGES = 20_000
"""clingo repeats a message for each ground rule, and each costs a call."""


class _Context:
    """What `@name(..)` calls. clingo looks a name up as an attribute, so this class has no others."""

    def __init__(self, find: Callable[[str], Callable[..., Any]]) -> None:
        self.__find = find

    def __getattr__(self, name: str) -> Callable[..., Any]:
        return self.__find(name)


class Loader:
    """One `clingo.Control`, with the scripts that it calls and the steps in which it grounds."""

    def __init__(self, setup: Setup, options: Iterable[str] = ("--warn=none",)) -> None:
        self.setup = setup
        self.messages: list[Message] = []
        """Each stands once."""
        self._said: set[str] = set()
        self.missing: set[str] = set()
        """The functions that were called and that nothing defines. As in clingo, such a call has no value."""
        self.result: clingo.SolveResult | None = None
        self.step: int | None = None
        self.grounded: list[tuple[str, Sequence[clingo.Symbol]]] = []
        self._source: int | None = None
        self.control = clingo.Control([*setup.constants, *options], self._log, _MAX_REPEATED_MESSAGES)
        self.namespace: dict[str, Any] = {"__name__": "__main__", FALSE: lambda: clingo.Function("false")}
        """What the scripts define. Each loader runs them anew, so that none sees the state that another left."""
        sys.path[:0] = [folder for folder in setup.folders if folder not in sys.path]
        for name, line, code in setup.scripts:
            try:
                exec(compile("\n" * (line - 1) + code, name, "exec"), self.namespace)
            except (Exception, SystemExit) as error:
                raise self.failed("the script", error) from None

    def _log(self, code: clingo.MessageCode, text: str) -> None:
        message = Message(code.name, text)
        has_room = len(self.messages) < _MAX_MESSAGES * (2 if code is clingo.MessageCode.RuntimeError else 1)
        # The first line has the place and the kind. The rest can differ for each ground rule.
        key = text if code is clingo.MessageCode.RuntimeError else text.partition("\n")[0]
        if has_room and key not in self._said:
            self._said.add(key)
            self.note(message)

    def note(self, message: Message) -> None:
        self.messages.append(message)

    def discard_rules(self) -> None:
        self.control.register_observer(clingo.Observer(), replace=True)

    def add(self, source: Source) -> None:
        self._source = source.number
        with self.guard():
            self._parse(source.text)
            self.control.add(self.setup.theory)
            if self.setup.incremental:
                self.control.add("check", ["t"], "#external query(t).")

    def _parse(self, text: str) -> None:
        self.control.add(text)

    def ground(self, parts: GroundParts = (("base", ()),), context: object = None) -> None:
        self.grounded += parts
        with self.guard():
            self.control.ground(parts, context or _Context(self.function))

    def steps(self, report: Report) -> Iterator[list[clingo.Symbol]]:
        """Grounds one step after the other. After each it yields the `query` atom that is true in it, if any."""
        queries: list[clingo.Symbol] = []
        known = [[(name, list(map(clingo.parse_term, terms))) for name, terms in step] for step in self.setup.steps]
        for number, parts in enumerate(known or self._incmode()):
            self.step = None if known else number
            report(self.stage("grounding", grounds=True))
            for query in queries:
                self.control.release_external(query)
            self.ground(parts)
            checks = (terms for name, terms in parts if name == "check" and self.setup.incremental)
            queries = [clingo.Function("query", terms) for terms in checks]
            for query in queries:
                self.control.assign_external(query, True)
            yield queries

    def _incmode(self) -> Iterator[GroundParts]:
        """The loop of clingo's `<incmode>`, which ends by `imin`, `imax`, `istop` and the latest result."""

        def number(name: str, default: float) -> float:
            value = self.control.get_const(name)
            return value.number if value is not None and value.type == clingo.SymbolType.Number else default

        stop = self.control.get_const("istop")
        wanted = {"SAT": True, "UNSAT": False}.get("SAT" if stop is None else str(stop).strip('"'))
        for step in count():
            reached = self.result is not None and self.result.satisfiable is wanted and step >= number("imin", 0)
            if step >= number("imax", float("inf")) or (step == PREVIEW_STEPS if self.setup.preview else reached):
                return
            time = [clingo.Number(step)]
            yield [("check", time), ("step", time) if step else ("base", [])]

    def stage(self, text: str, *, grounds: bool = False) -> Stage:
        return Stage(text if self.step is None else f"{text} step {self.step}", grounds, self.step)

    def require_functions(self) -> None:
        """For a result that is worthless if rules were dropped, or if a `main` would have added some."""
        if callable(self.namespace.get("main")):
            raise ScriptError("a script has a `main` function, which decides what is grounded and is not run")
        if self.missing:
            raise ScriptError(f"no script defines {', '.join(f'`@{name}`' for name in sorted(self.missing))}")

    def function(self, name: str) -> Callable[..., Any]:
        function = self.namespace.get(name)

        def call(*arguments: clingo.Symbol) -> list[clingo.Symbol]:
            if not callable(function):
                self.missing.add(name)
                return []
            try:
                result = function(*arguments)
                values = list(result) if isinstance(result, Iterable) else [result]
                if not all(isinstance(value, clingo.Symbol) for value in values):
                    raise TypeError(f"it returned {result!r:.60}, and not clingo symbols")
            except (Exception, SystemExit) as error:
                raise self.failed(f"`@{name}`", error) from None
            return values

        return call

    def failed(self, what: str, error: BaseException) -> Exception:
        if isinstance(error, MemoryError | SolverError):
            return error
        files = {name for name, _, _ in self.setup.scripts}
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in files]
        where = f" at {frames[-1].filename}:{frames[-1].lineno}" if frames else ""
        return ScriptError(f"{what} failed{where} with {type(error).__name__}: {error}")

    @contextmanager
    def guard(self) -> Iterator[None]:
        """clingo's exceptions say only that something failed. The cause is among its messages."""
        try:
            yield
        except RuntimeError as error:
            if "bad_alloc" in str(error):
                raise MemoryError from None
            if all(code != "RuntimeError" for code, _ in self.messages):
                self.messages.append(Message("RuntimeError", str(error)))
            rejected = SolverError("\n".join(text for code, text in self.messages if code == "RuntimeError"))
            rejected.source = self._source
            raise rejected from None
