% subset-sum.lp with != split into > and <. It looks the same, and both halves
% are convex, but its one answer set is gone. Use the quick fix instead.
{ my(1); my(2) }.

safe :- #sum { 1,a : my(1); 2,b : my(2); 2,c : other(2); 3,d : other(3) } > 5.
safe :- #sum { 1,a : my(1); 2,b : my(2); 2,c : other(2); 3,d : other(3) } < 5.

other(2) :- safe.
other(3) :- safe.
:- not safe.

#show my/1.
