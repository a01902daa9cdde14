from asp_lsp.lints.model import Lint, Severity

GROUNDING_BLOWUP = Lint(
    "grounding-blowup",
    Severity.WARNING,
    """Grounding hit its cap on time or memory, and this statement held it up. The message gives the number of its
ground rules so far, and a sample of the latest. If a value in them keeps growing, bound it, as with `T < horizon`.
Otherwise the statement combines too many values: split it, or use an aggregate. `asp-lsp profile` lists what each
statement costs.""",
)
