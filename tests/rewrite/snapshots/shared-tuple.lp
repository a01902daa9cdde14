% Equal weights make one tuple: it counts while any of its conditions holds.
cost(1,2). cost(2,2). cost(3,1). { on(3) }. { spare }.
go :- go_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets.
go_holds :-
    #sum { W : on(X), cost(X,W), W > 0;
           4 : spare;
           -W,off : go_off(W), W < 0;
           W,base : cost(X,W), W < 0 } > 2.
go_holds :-
    #sum { W : on(X), cost(X,W), W < 0;
           -W,off : go_off2(W), W > 0;
           W,base : go_tuple(W), W > 0 } < 2.
on_false(X,W) :- cost(X,W), not on(X).
on_false(X,W) :- cost(X,W), go_holds.
on(X) ; on_false(X,W) :- cost(X,W), not not go_holds.
go_off(W) :- cost(_,W), on_false(X,W) : cost(X,W).
go_tuple(W) :- cost(X,W).
go_tuple(4).
go_off2(W) :- go_tuple(W), on_false(X,W) : cost(X,W); not spare : W = 4.
on(1..2) :- go.
on(3) :- go, spare.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show cost/2. #show go/0. #show on/1. #show spare/0.
