/** The programs that both editors are tested on, and what must hold once they are fixed. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { python, ROOT } from "./tools.ts";

export function example(name: string): string {
  return readFileSync(join(ROOT, "examples", name), "utf8");
}

export interface Flagged {
  name: string;
  text: string;
  /** The keyword at which the one warning starts. */
  keyword: string;
}

// Two, three and four bytes in UTF-8; the last is two units in UTF-16.
const WIDE = 'note("größe ≠ 🎉🎉"). ';
const party = example("party.lp");
const wideParty = party.replace(/^(?=comes\(G\))/m, WIDE);
assert.notEqual(wideParty, party);

export const FLAGGED: Flagged[] = [
  { name: "subset-sum.lp", text: example("subset-sum.lp"), keyword: "#sum" },
  { name: "party.lp", text: party, keyword: "#count" },
  { name: "mixed-signs.lp", text: example("mixed-signs.lp"), keyword: "#sum" },
  { name: "non-ascii.lp", text: wideParty, keyword: "#count" },
  { name: "crlf.lp", text: example("subset-sum.lp").replaceAll("\n", "\r\n"), keyword: "#sum" },
];

export const CLEAN = "{ a; b }.\nc :- a, not b.\n";
export const REFUSED = "p :- q.\nq :- p.\np :- #sum { 1 : p; -1 : q } >= 0.\n#external q.\n";
export const REFUSAL = /Line 3 is not rewritten: `q\/0` is declared `#external`/;
export const SERVER_PAGE = '<%@ Language="VBScript" %>\n<html><body><% Response.Write("hi") %></body></html>\n';

/** An encoding and its instances, with no configuration. Its small instance has 6 answer sets. */
export const COURSE: Record<string, string> = Object.fromEntries(
  ["encoding.lp", "data/small.lp", "data/large.lp"].map((name) => [name, example(`colouring/${name}`)]),
);

/** No editor takes `data.inc` for a program, so the server never sees its buffer. */
export const INCLUDING = { "main.lp": '#include "data.inc".\nnode(X) :- edge(X,_).\n', "data.inc": "edge(1,2).\n" };

export const MARKUP = 'say("<b>a</b> $(bug) [b](command:c) **d** %f")';
export const RUNS = {
  "picks.lp": "item(1..3).\n{ pick(I) } :- item(I).\n",
  "costs.lp": "2 { pick(1..5) }.\n#maximize { I : pick(I), I < 3; -I : pick(I), I > 2 }.\n",
  // One answer set comes at once. Ruling out a second is the pigeonhole problem.
  "endless.lp": "{ hard }.\n{ in(P,1..19) } = 1 :- P = 1..20, hard.\n:- in(P,H), in(Q,H), P < Q.\neasy :- not hard.\n",
  "many-atoms.lp": `n(1..100000).\n${MARKUP}.\n`,
  "many-sets.lp": "1 { a(1..100) } 1.\n1 { b(1..100) } 1.\n",
};
/** With `n` set to 2, it has 4 answer sets. They print as 2, since `spare` is hidden. */
export const SUDOKU = `% Use: clingo sudoku.lp -c n=2
v(1..n*n).
1 { at(R,C,V) : v(V) } 1 :- v(R), v(C).
:- at(R,C,V), at(R,D,V), C < D.
:- at(R,C,V), at(S,C,V), R < S.
:- at(R,C,V), at(S,D,V), R < S, (R-1)/n = (S-1)/n, (C-1)/n = (D-1)/n.
at(1,V,V) :- v(V).
at(2,1,3). at(2,3,1). at(3,1,2).
{ spare } :- not late.
#show at/3.
`;
export const CART = `step(0..2). spot(1..3).
cart(1,0).
roll(1).
cart(P+1,T+1) :- cart(P,T), roll(T), spot(P+1).
cart(P,T+1) :- cart(P,T), not roll(T), step(T+1).
far :- cart(P,_), P > 2.
pair(X,Y) :- X = 1..15, Y = 1..15.
#show cart/2.
`;
export const BANNED = "person(ann;bob).\nbanned(bob).\nok(P) :- person(P), not banned(P).\n:- person(P), not ok(P).\n";
export const BLOWUP = "n(0).\nn(X+1) :- n(X).\n";

/** Typed without its indentation, which the editor must supply. */
export const INDENTED = `a :-
    b,
    c.
d :- e, % Not the end.
    f("%"). % The end.
:~ g,
    h. [1@1]
i.`;
export const UNFORMATTED = 'p(X ,Y):-q(X,Y),\nnot r(Y).\nq("ö🎉",2).r(1).\n';
export const FORMATTED = 'p(X,Y) :- q(X,Y),\n    not r(Y).\nq("ö🎉",2). r(1).\n';

/** A program that creates the file `trace` if clingo runs its script. */
export function scripted(trace: string): string {
  return `#script (python)\nopen(${JSON.stringify(trace)}, "w").close()\ndef same(x): return x\n#end.\np(@same(1)).\n`;
}

function answerSets(text: string): string[] {
  const report = JSON.parse(python(["-m", "clingo", "0", "--outf=2", "--warn=none"], text));
  assert.equal(report.Result, "SATISFIABLE");
  return report.Call[0].Witnesses.map((each: { Value: string[] }) => each.Value.toSorted().join(" ")).toSorted();
}

/** The course's files on disk, once `edge/2` has been renamed to `link/2`. */
export function assertRenamed(folder: string): void {
  for (const [name, text] of Object.entries(COURSE)) {
    assert.equal(readFileSync(join(folder, name), "utf8"), text.replaceAll("edge(", "link("), name);
  }
}

export function assertSavedFix(file: string, original: string): void {
  const saved = readFileSync(file, "utf8");
  assert.match(saved, /not not/, "the saved file holds the rewrite");
  assert.deepEqual(answerSets(saved), answerSets(original));
  assert.deepEqual(new Set(saved.match(/\r*\n/g)), new Set(original.match(/\r*\n/g)), "the line ends are kept");
  assert.equal(saved.includes(WIDE), original.includes(WIDE));
}

export const CONTROL = `controls(A,C) :- company(A), company(C), A != C,
    #sum { S,A : owns(A,C,S); S,B : controls(A,B), owns(B,C,S) } > 50.
`;
