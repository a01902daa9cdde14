from asp_lsp.lints.model import Lint, Severity

GROUNDING_BLOWUP = Lint(
    "grounding-blowup",
    Severity.WARNING,
    """Grounding hit its cap on time or memory, and this statement took the largest share. The message gives the number
of its ground rules so far, and the latest. If a value in them keeps growing, bound it, as with `T < horizon`.
Otherwise the statement combines too many values: split it, or use an aggregate. `asp-lsp profile` lists what each
statement costs.""",
)
