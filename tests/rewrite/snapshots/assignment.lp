% The aggregate itself binds S.
w(1,2). w(2,-1). w(3,1). { p(3) }.
total(S) :- total_holds(S). %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets.
total_holds(S) :- total_seen(S),
    #sum { W,X : p(X), w(X,W), W > 0;
           -W,X,off : p_false(S,X,W), W < 0;
           W,X,base : w(X,W), W < 0 } >= S,
    #sum { W,X : p(X), w(X,W), W < 0;
           -W,X,off : p_false(S,X,W), W > 0;
           W,X,base : w(X,W), W > 0 } <= S.
#external total_seen(S) : S = #sum { W,X : p(X), w(X,W) }. [true]
p_false(S,X,W) :- total_seen(S), w(X,W), not p(X).
p_false(S,X,W) :- total_seen(S), w(X,W), total_holds(S).
p(X) ; p_false(S,X,W) :- total_seen(S), w(X,W), not not total_holds(S).
p(1..2) :- total(1).
p(1..2) :- total(2).
p(1) :- total(3).
p(1) :- p(2).

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show p/1. #show total/1. #show w/2.
