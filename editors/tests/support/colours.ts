/** What the TextMate grammar and the Vim syntax must both make of the language. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { python, ROOT } from "./tools.ts";

export type Colour =
  | "aggregate"
  | "call"
  | "comment"
  | "constant"
  | "directive"
  | "escape"
  | "function"
  | "invalid"
  | "lua"
  | "modifier"
  | "neck"
  | "not"
  | "number"
  | "operator"
  | "plain"
  | "python"
  | "string"
  | "theory"
  | "variable";

/** The colour of each character of each line. */
export type Painter = (lines: string[]) => Promise<Colour[][]>;

/** Each `«colour text»` marks text that must have that colour throughout. */
const SAMPLES = [
  "«function p»(«variable X»,«variable _Y'»,«variable _») «neck :-» «not not» «plain nothing», «plain not'», «plain aB1».",
  "«neck :~» a. [«number 1»«operator @»«plain high»]",
  "p(«number 0x1F»,«number 0o17»,«number 0b11»,«number 1»«operator ..»«number 20»,X«operator &»«plain y»).",
  'p(«string "% »«escape \\"»«string  #show »«invalid \\q»«string "»). «plain a».',
  'p(«string "never closed»\n«plain a».',
  "a :- «aggregate #sum+» { «call @f»(X) : p(X) } «operator !=» «constant #sup». «invalid #summ»",
  "«theory &diff» { x «operator -» y } :- not «theory &a».",
  "#heuristic a. [1,«modifier level»] «plain level».",
  "«comment %* a %* b *% c *%» «plain a». «comment % d»",
  "«comment %* a % b *% c»\n«comment d *%» «plain a».",
  "«comment %**%» «plain a». «comment #! b»",
  "«directive #script» (python)\n«python def f(x): return x % 2»\n«directive #end». «plain a».",
  '#script (python)\n«python x = ("""open»\n«directive #end».\n«plain a».',
  "#script (python)\n«python # a comment »«directive #end». «plain a».",
  "«directive #script» (lua) «lua function f(t) return #t end» «directive #end». «plain a».",
  "#theory t { u { - : 1, unary }; «theory &a»/0 : u, any }.\n«plain unary».",
];
const MARK = /«(\w+) ([^»]*)»/g;

export async function assertSamples(paint: Painter): Promise<void> {
  for (const sample of SAMPLES) {
    const colours = await paint(sample.replace(MARK, "$2").split("\n"));
    for (const [row, line] of sample.split("\n").entries()) {
      for (const { 1: colour, 2: text = "", index } of line.matchAll(MARK)) {
        const start = line.slice(0, index).replace(MARK, "$2").length;
        const found = new Set(colours[row]?.slice(start, start + text.length));
        assert.deepEqual([...found], [colour], `\`${text}\` in ${sample} is ${[...found]}`);
      }
    }
  }
}

const LEX = `
import json, sys
from asp_lsp.syntax.lexer import KEYWORDS, Lexer
text, position, tokens = sys.stdin.read(), 0, []
while Lexer(text, position).next().type != "END":
    lexer = Lexer(text, position)
    tokens += [(token.type, position + token.start, token.text) for token in lexer.statement()]
    position = lexer.position
print(json.dumps({"keywords": KEYWORDS, "tokens": tokens}))
`;
const KEYWORD_COLOURS: Colour[] = ["aggregate", "constant", "directive"];
const TOKEN_COLOURS: Record<string, Colour[]> = {
  ANONYMOUS: ["variable"],
  IF: ["neck"],
  NOT: ["not"],
  NUMBER: ["number"],
  STRING: ["string", "escape"],
  VARIABLE: ["variable"],
  WEAK_IF: ["neck"],
};

/** Compares the colours with the server's own lexer, on the file that has every construct. */
export async function assertAgreesWithLexer(paint: Painter): Promise<void> {
  const text = readFileSync(join(ROOT, "tests", "support", "language.lp"), "utf8");
  const { keywords, tokens }: { keywords: string[]; tokens: [string, number, string][] } = JSON.parse(
    python(["-c", LEX], text),
  );
  const colours = (await paint(text.split("\n"))).flatMap((line) => [...line, "plain" as const]);
  assert(tokens.length > 500);
  let end = 0;
  for (const [type, start, word] of tokens) {
    for (const { index } of text.slice(end, start).matchAll(/\S/g)) {
      assert.equal(colours[end + index], "comment", text.slice(end, start));
    }
    end = start + word.length;
    const allowed = word.startsWith("#") ? KEYWORD_COLOURS : TOKEN_COLOURS[type];
    for (const { index } of word.matchAll(/\S/g)) {
      const colour = colours[start + index] ?? "invalid";
      const strays = type === "CODE" ? ["comment", "plain"] : ["comment", "invalid", "python", "lua"];
      const fits = allowed ? allowed.includes(colour) : !strays.includes(colour);
      assert(fits, `${type} is ${colour} at: ${text.slice(start, start + 40)}`);
    }
  }
  for (const keyword of keywords) {
    const [line = []] = await paint([keyword]);
    assert(line.length > 0 && line.every((colour) => KEYWORD_COLOURS.includes(colour)), keyword);
  }
}
