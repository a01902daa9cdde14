% Two recursive atoms in one condition.
id(1..3). { a(1); b(1) }.
a(2) :- a(3), b(3). b(2) :- a(3), b(3).
a(3) :- a(2), b(2). b(3) :- a(2), b(2).
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets.
ok_holds :- #count { X : a(X), b(X) } > 1.
ok_holds :- #sum { -1,X,off : a_false(X); 1,X,base : a_dom(X) } < 1.
#external a_seen(X) : a(X), b(X). [true]
a_dom(X) :- a_seen(X).
a_false(X) :- a_dom(X), not a(X).
a_false(X) :- a_dom(X), not b(X).
a_false(X) :- a_dom(X), ok_holds.
a(X) ; a_false(X) :- a_dom(X), not not ok_holds.
b(X) ; a_false(X) :- a_dom(X), not not ok_holds.
a(X) :- id(X), ok.
b(X) :- id(X), ok.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show a/1. #show b/1. #show id/1. #show ok/0.
