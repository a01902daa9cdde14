"""The requests that the server answers. A feature's module is loaded on first use or when idle, to start quickly."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable
from typing import Any, NamedTuple, cast

from lsprotocol import types as lsp

QUICK_FIX, REFACTOR, FIX_ALL = "quickfix", "refactor.rewrite", "source.fixAll.asp-lsp"
USE_FILES, SET_CONSTANT, APPLY_EDIT = "asp-lsp.useFiles", "asp-lsp.setConstant", "asp-lsp.applyEdit"
VERIFY, VERIFY_REWRITE = "verify.asp-lsp", "asp-lsp.verifyRewrite"
TOKEN_TYPES = ["function", "enumMember", "variable", "parameter"]

_LEGEND = lsp.SemanticTokensLegend(TOKEN_TYPES, ["definition"])
_ACTIONS = lsp.CodeActionOptions([QUICK_FIX, REFACTOR, FIX_ALL, VERIFY], resolve_provider=True)
_COMPLETION, _SIGNATURES = lsp.CompletionOptions(["#", '"', "/"]), lsp.SignatureHelpOptions(["(", ","])


class Feature(NamedTuple):
    """A request or a command of the protocol, and the function that answers it."""

    method: str
    handler: str
    """`module:function`. It takes the session and the request's parameters, or the command's arguments."""
    options: object = None
    outcome: str = "done"
    """For the answer to a refusal, as in "Not renamed: ..."."""

    def load(self) -> Callable[[Any, Any], Any]:
        return cast("Callable[[Any, Any], Any]", pkgutil.resolve_name(f"asp_lsp.server.{self.handler}"))


COMMANDS = [
    Feature(USE_FILES, "features.programs:use_files"),
    Feature("asp-lsp.pickProgram", "features.programs:pick_program"),
    Feature(SET_CONSTANT, "features.constants:set_constant"),
    Feature("asp-lsp.setProgramConstants", "features.constants:set_program_constants"),
    Feature(APPLY_EDIT, "features.code_actions:apply_edit"),
    Feature(VERIFY_REWRITE, "running.verifying:verify_rewrite"),
]
FEATURES = [
    Feature(lsp.TEXT_DOCUMENT_HOVER, "features.hover:hover"),
    Feature(lsp.TEXT_DOCUMENT_CODE_ACTION, "features.code_actions:code_actions", _ACTIONS),
    Feature(lsp.CODE_ACTION_RESOLVE, "features.code_actions:resolve", outcome="applied"),
    Feature("asp-lsp/rewrite", "features.code_actions:rewritten_file"),
    Feature("asp-lsp/programs", "features.programs:programs"),
    Feature(lsp.TEXT_DOCUMENT_DEFINITION, "features.references:definition"),
    Feature(lsp.TEXT_DOCUMENT_REFERENCES, "features.references:references"),
    Feature(lsp.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, "features.references:highlights"),
    Feature(lsp.TEXT_DOCUMENT_PREPARE_RENAME, "features.renaming:prepare_rename", outcome="renamed"),
    Feature(lsp.TEXT_DOCUMENT_RENAME, "features.renaming:rename", outcome="renamed"),
    Feature(lsp.TEXT_DOCUMENT_COMPLETION, "features.completion:completion", _COMPLETION),
    Feature(lsp.TEXT_DOCUMENT_SIGNATURE_HELP, "features.signature_help:signature_help", _SIGNATURES),
    Feature(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL, "features.symbols:document_symbols"),
    Feature(lsp.WORKSPACE_SYMBOL, "features.symbols:workspace_symbols"),
    Feature(lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, "features.semantic_tokens:semantic_tokens", _LEGEND),
    Feature(lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, "features.semantic_tokens:semantic_tokens", _LEGEND),
    Feature(lsp.TEXT_DOCUMENT_FOLDING_RANGE, "features.folding:folding_ranges"),
    *(Feature(f"asp-lsp/{name}", f"running.jobs:{name}") for name in ("run", "why", "profile", "stop", "clear")),
    Feature("asp-lsp/trace", "running.asides:trace"),
    Feature("asp-lsp/groundRules", "running.asides:ground_rules"),
    Feature("asp-lsp/answerSet", "running.answer_sets:answer_set"),
    Feature("asp-lsp/answerSetText", "running.answer_sets:answer_set_text"),
    Feature("asp-lsp/constants", "features.constants:constants"),
    Feature("asp-lsp/atomDefinition", "running.answer_sets:atom_definition"),
    Feature(lsp.TEXT_DOCUMENT_INLAY_HINT, "running.hints:inlay_hints"),
    Feature(lsp.TEXT_DOCUMENT_FORMATTING, "features.formatting:formatting"),
    Feature(lsp.TEXT_DOCUMENT_RANGE_FORMATTING, "features.formatting:formatting"),
]
