/** Finds a Python that can hold the server. */

import { IS_WINDOWS, programsOnPath } from "./paths";
import { type Command, PROBE_TIMEOUT_MS, run } from "./processes";

const OLDEST_MINOR = 11;
const NAMES = ["python3", "python", ...[4, 3, 2, 1, 0].map((newer) => `python3.${OLDEST_MINOR + newer}`)];
// Any version can run this, so that the error can say which one was found.
const PRINT_VERSION = "import sys; print('%d.%d' % sys.version_info[:2])";

function candidates(): Command[] {
  const launchers = IS_WINDOWS ? programsOnPath("py").map((file) => ({ file, args: ["-3"] })) : [];
  return [...launchers, ...NAMES.flatMap(programsOnPath).map((file) => ({ file, args: [] }))];
}

/** `cwd` must hold no Python files. Throws an error that says what is wrong with the Pythons on PATH. */
export async function findPython(cwd: string): Promise<Command> {
  const faults: string[] = [];
  for (const python of candidates()) {
    const evaluate = (code: string): Promise<string | undefined> =>
      run(python, ["-E", "-c", code], { cwd, timeout: PROBE_TIMEOUT_MS }).catch(() => undefined);

    const version = await evaluate(PRINT_VERSION);
    const [major, minor = 0] = version?.split(".").map(Number) ?? [];
    if (!version) {
      faults.push(`${python.file} does not run`);
    } else if (major !== 3 || minor < OLDEST_MINOR) {
      faults.push(`${python.file} is Python ${version}`);
    } else if ((await evaluate("import ensurepip, venv")) === undefined) {
      faults.unshift(`${python.file} cannot make virtual environments (Debian and Ubuntu need python3-venv)`);
    } else {
      return python;
    }
  }
  const found = faults.slice(0, 3).join(", and ") || "there is no Python on PATH";
  throw new Error(
    `asp-lsp needs Python 3.${OLDEST_MINOR} or later, but ${found}. Install one, then run "asp-lsp: Restart Server".`,
  );
}
