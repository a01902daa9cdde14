% The shares come from an instance, so their signs are unknown here.
runs(A,C) :- firm(A), firm(C), runs_holds(A,C). %! possible-non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #sum { S : share(A,C,S); S,B : runs(A,B), share(B,C,S) } > 50
runs_holds(A,C) :- firm(A), firm(C), Low = #sum { S,B : share(B,C,S), S < 0 },
    #sum { S : share(A,C,S);
           S,B : runs(A,B), share(B,C,S), S > 0;
           -S,B,"off" : share(B,C,S), runs_false(A,C,B), S < 0 } > 50-Low.
% A ground element is false if its condition fails.
runs_false(A,C,B) :- firm(A), firm(C), share(B,C,S), S < 0, not runs(A,B).
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
runs_false(A,C,B) :- firm(A), firm(B), share(B,C,S), S < 0, runs_holds(A,C).
runs(A,B) ; runs_false(A,C,B) :- firm(A), firm(C), firm(B), share(B,C,S), S < 0,
    not not runs_holds(A,C).

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show firm/1. #show runs/2. #show share/3.
