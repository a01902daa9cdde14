% Generalized Subset Sum with u = [1,2], v = [2,3], b = 5. One answer set: x1 unequal y1 y2.
x1 :- not not x1.
x2 :- not not x2.
y1 :- unequal.
y2 :- unequal.
:- not unequal.
unequal :- unequal_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #sum { 1,x1 : x1; 2,x2 : x2; 2,y1 : y1; 3,y2 : y2 } != 5
unequal_holds :- #sum { 1,x1 : x1; 2,x2 : x2; 2,y1 : y1; 3,y2 : y2 } > 5.
unequal_holds :-
    #sum { 1,x1 : not x1; 2,x2 : not x2; 2,y1 : y1_false; 3,y2 : y2_false } > 3.
% A ground element is false if its condition fails.
y1_false :- not y1.
y2_false :- not y2.
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
y1_false :- unequal_holds.
y1 ; y1_false :- not not unequal_holds.
y2_false :- unequal_holds.
y2 ; y2_false :- not not unequal_holds.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show unequal/0. #show x1/0. #show x2/0. #show y1/0. #show y2/0.
