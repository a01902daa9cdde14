% The element for X = none does not exist, since none+1 is undefined.
id(1;2;none). { p(2) }.
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #count { X : p(X+1), id(X) } != 1
ok_holds :- #count { X : p(X+1), id(X) } > 1.
ok_holds :- High = #count { X : id(X), V = X+1 },
    #count { X : id(X), V = X+1, p_false(V) } >= High.
% A ground element is false if its condition fails.
p_false(V) :- id(X), V = X+1, not p(V).
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
p_false(V) :- V = 2..3, id(X), V = X+1, ok_holds.
p(V) ; p_false(V) :- V = 2..3, id(X), V = X+1, not not ok_holds.
p(2..3) :- ok.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show id/1. #show ok/0. #show p/1.
