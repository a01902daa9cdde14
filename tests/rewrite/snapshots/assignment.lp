% The aggregate itself binds S.
w(1,2). w(2,-1). w(3,1). { p(3) }.
total(S) :- total_holds(S). %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   S = #sum { W,X : p(X), w(X,W) }
total_holds(S) :- total_seen(S), Low = #sum { W,X : w(X,W), W < 0 },
    #sum { W,X : p(X), w(X,W), W > 0;
           -W,X,"off" : w(X,W), p_false(S,X), W < 0 } >= S-Low,
    High = #sum { W,X : w(X,W), W > 0 },
    #sum { -W,X : p(X), w(X,W), W < 0;
           W,X,"off" : w(X,W), p_false(S,X), W > 0 } >= High-S.
% The values that the grounder finds possible, without depending on them.
#external total_seen(S) : S = #sum { W,X : p(X), w(X,W) }. [true]
% A ground element is false if its condition fails.
p_false(S,X) :- total_seen(S), w(X,_), not p(X).
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
p_false(S,X) :- w(X,_), total_holds(S).
p(X) ; p_false(S,X) :- total_seen(S), w(X,_), not not total_holds(S).
p(1..2) :- total(1).
p(1..2) :- total(2).
p(1) :- total(3).
p(1) :- p(2).

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show p/1. #show total/1. #show w/2.
