/** Causes, traces, ground rules and verdicts in Neovim, at 80 by 24. */

import { test } from "node:test";
import { Neovim } from "./support/neovim.ts";
import { BANNED, CART, CONTROL } from "./support/programs.ts";

test("Neovim: a trace, ground rules and a cause", async (context) => {
  const neovim = new Neovim(context);
  await neovim.openAmong({ "cart.lp": CART, "banned.lp": BANNED }, "cart.lp");
  await neovim.attachScreen();
  await neovim.input(":AspLspRun<CR>");
  await neovim.draws(/w why[^]*Grounding[^]*cart\(2,2\)/);
  await neovim.input("/cart(2,2)<CR>w");
  await neovim.draws(/<CR> unfold[^]*- cart\(2,2\) {2}cart\.lp:4[^]*\+ cart\(1,1\) {2}cart\.lp:5/);
  await neovim.input("/cart(1,1)<CR><CR>");
  await neovim.draws(/cart\(1,0\) {2}fact cart\.lp:2/);
  await neovim.input("gd<C-W>t");
  await neovim.isAt("cart.lp", 5);

  await neovim.input(":AspLspTrace far<CR>");
  await neovim.draws(/far does not hold[^]*1 > 2 is false/);
  await neovim.input("q<C-W>t7G:AspLspGround<CR>");
  await neovim.draws(/225 ground rules\. These are 1 to 100\.[^]*pair\(1,1\)\./);
  await neovim.input("]]");
  await neovim.draws(/These are 101 to 200/);
  await neovim.input("<C-W>t6G:AspLspGround<CR>");
  await neovim.draws(/No ground rule, because of P > 2/);

  await neovim.input("q<C-W>t:edit banned.lp<CR>");
  await neovim.attached();
  await neovim.input(":AspLspWhy<CR>");
  await neovim.draws(/banned\.lp:2: banned\(bob\)\.[^]*keeps ok\(bob\)[^]*banned\.lp:4/);
});

test("Neovim: a verdict in sight, and a verified rewrite", async (context) => {
  const neovim = new Neovim(context);
  await neovim.openAmong({ "control.lp": CONTROL }, "control.lp");
  await neovim.attachScreen();
  await neovim.input("/#sum<CR>K");
  await neovim.draws(/Possibly non-convex aggregate[^]*#sum\+[^]*tag them/);
  await neovim.input("l:AspLspVerify<CR>");
  await neovim.says(/verify: same: 1 answer set[^]*No instance gives/);
  await neovim.run("messages clear");
  await neovim.chooseNext("Verify the rewrite");
  await neovim.lua("vim.lsp.buf.code_action()");
  await neovim.says(/verify: same/);
});
