% Two recursive atoms in one condition.
id(1..3). { a(1); b(1) }.
a(2) :- a(3), b(3). b(2) :- a(3), b(3).
a(3) :- a(2), b(2). b(3) :- a(2), b(2).
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #count { X : a(X), b(X) } != 1
ok_holds :- #count { X : a(X), b(X) } > 1.
ok_holds :- #sum { 1,X : a_false(X); -1,X : a_dom(X), b_dom(X) } > -1.
% The atoms that can occur: those of each rule, and any given as facts.
a_dom(1). a_dom(2). a_dom(3).
a_dom(X) :- id(X).
a_dom(X) :- a(X).
b_dom(1). b_dom(2). b_dom(3).
b_dom(X) :- id(X).
b_dom(X) :- b(X).
% A ground element is false if its condition fails.
a_false(X) :- a_dom(X), b_dom(X), not a(X).
a_false(X) :- a_dom(X), b_dom(X), not b(X).
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
a_false(X) :- a_dom(X), b_dom(X), ok_holds.
a(X) ; a_false(X) :- a_dom(X), b_dom(X), not not ok_holds.
b(X) ; a_false(X) :- a_dom(X), b_dom(X), not not ok_holds.
a(X) :- id(X), ok.
b(X) :- id(X), ok.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show a/1. #show b/1. #show id/1. #show ok/0.
