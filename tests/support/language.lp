#! a shebang is a comment
% Every construct of clingo's language. The fuzzers mutate this file.
%* block %* nested *% % a line comment hides *%
*%
#const n = 3.
#const m = f(-1, "x", (a,), |2|) . [override]
#const k = 2**3. [default]
#defined input/1.
#defined -other/0.
#include <incmode>.
fact. fact(1,-2,"a \"b\" \\ % .", f(g(h)), (1,2)). -neg(a). _hidden'(0x1F, 0o17, 0b11).
range(1..n; a,b; ). empty(). tuples((), (,), (1,), (1,2;3)).
arith(1+2*3-4/5\6, 2**3**2, 1^2?3&4, ~1, -(-1), |1;-2|, #inf, #supremum, @f(1), @g).
a ; b | c , d :- e.
p(X) : q(X), not r(X) ; s : ; t.
{ a; b : c, d; not e }.
1 <= { p(X) : q(X) } < 3 :- r.
1 #sum { 1,a : a : b; : c } 2.
#count { } = 0.
:- .
a :- .
#false :- not not a, not #true, 1 < X <= 3 != Y, not X == 2, X <> Y, q(X,Y,_).
a :- p(X) : q(X), r; s : ; t.
a :- 1 < #sum+ { W,X : p(X,W); 3; : c; 2 : } <= 5, not #min { 1 : a } = #sup, not not 2 { a; -b : c }.
a :- S = #max { X : p(X) }, #count { X : p(X) } S.
:~ p(X), not q. [X@2,a,b]
:~ . [1]
#minimize { 1@1,X : p(X), q; 2; 3 : }.
#maximise { }.
#show.
#show p/1.
#show -q/2.
#show f(X) : p(X), not q.
#show 1/2.
#project p/1.
#project p(X) : q(X).
#external e(X) : p(X). [true]
#external -f.
#heuristic p(X) : q(X). [1@2,level]
#heuristic a. [1,sign]
#edge (a,b; X,Y) : p(X,Y).
#theory t { term { - : 2, unary; .. : 1, binary, left; not : 0, unary; .>? : 1, binary, right }; left { };
  &a/0 : term, any; &b/1 : term, {<=, >=}, term, head; &c/0 : term, directive }.
&a { 1..2, f(X) : p(X), not q; [a,b], {c}, (d,), () ; : r; - - x .>? not y } :- q(X).
&b(1) { x } <= -3 + y.
a :- &a { }, not &a; &c.
#script (python)
def f(x):
    return "%* not a comment. "
#end.
#program step(t, u).
default(t) :- override(t-1).
#program base.
