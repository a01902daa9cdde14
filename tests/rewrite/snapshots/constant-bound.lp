% Run it with -c goal=2 and -c goal=never too: a bound need not be this value, nor a number.
#const goal = 1.
{ a }.
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets.
ok_holds :- #count { 1 : a; 2 : b; 3 : c } > goal.
ok_holds :-
    #sum { -1,1,off : a_false;
           -1,2,off : b_false;
           -1,3,off : c_false;
           3,base } < goal.
a_false :- not a.
a_false :- ok_holds.
a ; a_false :- not not ok_holds.
b_false :- not b.
b_false :- ok_holds.
b ; b_false :- not not ok_holds.
c_false :- not c.
c_false :- ok_holds.
c ; c_false :- not not ok_holds.
a :- ok.
b :- ok.
c :- ok.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show a/0. #show b/0. #show c/0. #show ok/0.
