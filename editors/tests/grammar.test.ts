/** The TextMate grammar, run by VS Code's tokenizer together with its Python and Lua grammars. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { assertAgreesWithLexer, assertSamples, type Colour, type Painter } from "./support/colours.ts";
import { CODE_SERVER, ROOT } from "./support/tools.ts";

const BUILT_IN = join(CODE_SERVER, "lib", "vscode", "extensions");
const GRAMMARS: Record<string, string> = {
  "source.clingo": join(ROOT, "editors", "vscode", "syntaxes", "clingo.tmLanguage.json"),
  "source.python": join(BUILT_IN, "python", "syntaxes", "MagicPython.tmLanguage.json"),
  "source.lua": join(BUILT_IN, "lua", "syntaxes", "lua.tmLanguage.json"),
};
/** The first that a token has decides. */
const COLOURS: [scope: string, Colour][] = [
  ["meta.embedded.block.python", "python"],
  ["meta.embedded.block.lua", "lua"],
  ["comment", "comment"],
  ["invalid", "invalid"],
  ["constant.character.escape", "escape"],
  ["string", "string"],
  ["constant.numeric", "number"],
  ["constant.language", "constant"],
  ["entity.name.function", "function"],
  ["entity.name.type.theory", "theory"],
  ["keyword.control.directive", "directive"],
  ["keyword.control.negation", "not"],
  ["keyword.control.rule", "neck"],
  ["keyword.operator", "operator"],
  ["keyword.other.aggregate", "aggregate"],
  ["support.constant", "modifier"],
  ["support.function", "call"],
  ["variable", "variable"],
];

await oniguruma.loadWASM(readFileSync(new URL(import.meta.resolve("vscode-oniguruma/release/onig.wasm"))));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => (GRAMMARS[scope] ? JSON.parse(readFileSync(GRAMMARS[scope], "utf8")) : null),
});
const grammar = await registry.loadGrammar("source.clingo");

function tokenize(lines: string[]): textmate.IToken[][] {
  let state = textmate.INITIAL;
  return lines.map((line) => {
    const { tokens, ruleStack } = grammar!.tokenizeLine(line, state);
    state = ruleStack;
    return tokens;
  });
}

const paint: Painter = async (lines) =>
  tokenize(lines).map((tokens, row) =>
    tokens
      .flatMap(({ startIndex, endIndex, scopes }) => {
        const colour = COLOURS.find(([prefix]) => scopes.some((scope) => scope.startsWith(prefix)))?.[1];
        return Array<Colour>(endIndex - startIndex).fill(colour ?? "plain");
      })
      .slice(0, lines[row]?.length),
  );

test("the grammar colours each kind of token", () => assertSamples(paint));

test("the grammar agrees with the server's lexer on every construct", () => assertAgreesWithLexer(paint));

for (const language of ["python", "lua"]) {
  test(`a ${language} script gets that language's colours`, () => {
    const scopes = tokenize([`#script (${language})`, "return 1", "#end."])[1]?.[0]?.scopes;
    assert.match(scopes?.at(-1) ?? "", new RegExp(`^keyword\\.control.*\\.${language}$`));
  });
}
