% A count written as a set of literals, with two guards.
{ c; d }.
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   1 != { a; b; c; not d } != 3
ok_holds :- ok_part, ok_part2.
ok_part :- { a; b; c; not d } > 1.
ok_part :- #count { 1 : a_false; 2 : b_false; 3 : not c; 4 : not not d } > 3.
ok_part2 :- { a; b; c; not d } > 3.
ok_part2 :- #count { 1 : a_false; 2 : b_false; 3 : not c; 4 : not not d } > 1.
% A ground element is false if its condition fails.
a_false :- not a.
b_false :- not b.
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
a_false :- ok_holds.
a ; a_false :- not not ok_holds.
b_false :- ok_holds.
b ; b_false :- not not ok_holds.
a :- ok.
b :- ok.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show a/0. #show b/0. #show c/0. #show d/0. #show ok/0.
