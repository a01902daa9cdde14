% Can we pick some coins so that the opponent, whichever of theirs they add,
% never makes exactly 5? This is Generalized Subset Sum, and the cycle through
% the aggregate is meant: it is what checks all of the opponent's choices.
% One answer set: my(1).
{ my(1); my(2) }.

safe :- #sum { 1,a : my(1); 2,b : my(2); 2,c : other(2); 3,d : other(3) } != 5.

other(2) :- safe.
other(3) :- safe.
:- not safe.

#show my/1.
