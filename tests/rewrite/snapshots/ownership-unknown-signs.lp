% The shares come from an instance, so their signs are unknown here.
runs(A,C) :- firm(A), firm(C), runs_holds(A,C). %! possible-non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets.
runs_holds(A,C) :- runs_scope(A,C),
    #sum { S : share(A,C,S);
           S,B : runs(A,B), share(B,C,S), S > 0;
           -S,B,off : runs_false(A,C,B,S), S < 0;
           S,B,base : share(B,C,S), S < 0 } > 50.
runs_scope(A,C) :- firm(A), firm(C).
runs_false(A,C,B,S) :- runs_scope(A,C), share(B,C,S), S < 0, not runs(A,B).
runs_false(A,C,B,S) :- runs_scope(A,C), share(B,C,S), S < 0, runs_holds(A,C).
runs(A,B) ; runs_false(A,C,B,S) :- runs_scope(A,C), share(B,C,S), S < 0,
    not not runs_holds(A,C).

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show firm/1. #show runs/2. #show share/3.
