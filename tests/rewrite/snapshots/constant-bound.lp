% Run it with -c goal=2 and -c goal=never too: a bound need not be this value, nor a number.
#const goal = 1.
{ a }.
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #count { 1 : a; 2 : b; 3 : c } != goal
ok_holds :- #count { 1 : a; 2 : b; 3 : c } > goal.
ok_holds :- #count { 1 : a_false; 2 : b_false; 3 : c_false } > 3-goal.
% A bound that is no number decides by itself: #inf < numbers < () < all else.
ok_holds :- goal >= ().
% A ground element is false if its condition fails.
a_false :- not a.
b_false :- not b.
c_false :- not c.
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
a_false :- ok_holds.
a ; a_false :- not not ok_holds.
b_false :- ok_holds.
b ; b_false :- not not ok_holds.
c_false :- ok_holds.
c ; c_false :- not not ok_holds.
a :- ok.
b :- ok.
c :- ok.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show a/0. #show b/0. #show c/0. #show ok/0.
