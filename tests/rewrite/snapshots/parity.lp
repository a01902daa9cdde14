% Two answer sets: ok a b, and c. clingo has no #even.
{ c }.
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #even { 1 : a; 2 : b; 3 : c }
ok_holds :- #count { 1 : a_false; 2 : b_false; 3 : not c } > 2.
ok_holds :- #count { 1 : a; 2 : b; 3 : c } >= 2,
    #count { 1 : a_false; 2 : b_false; 3 : not c } > 0.
% A ground element is false if its condition fails.
a_false :- not a.
b_false :- not b.
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
a_false :- ok_holds.
a ; a_false :- not not ok_holds.
b_false :- ok_holds.
b ; b_false :- not not ok_holds.
a :- ok.
b :- a.
a :- b.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show a/0. #show b/0. #show c/0. #show ok/0.
