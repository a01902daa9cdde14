% A rewrite keeps every comment.
{ c }.
ok :- % why
      ok_holds.
% The aggregate of the rule above, rewritten with the same answer sets:
%   #sum { 1 : a; 2 : b; 4 : c } != 1
%* first *%
%! non-convex-recursion
% second
ok_holds :- #sum { 1 : a; 2 : b; 4 : c } > 1.
ok_holds :- #sum { 1 : a_false; 2 : b_false; 4 : not c } > 6.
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
