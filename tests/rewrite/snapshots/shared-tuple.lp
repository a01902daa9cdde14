% Equal weights make one tuple: it counts while any of its conditions holds.
cost(1,2). cost(2,2). cost(3,1). { on(3) }. { spare }.
go :- go_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #sum { W : on(X), cost(X,W); 4 : spare } != 2
go_holds :- Low = #sum { W : cost(_,W), W < 0 },
    #sum { W : on(X), cost(X,W), W > 0;
           4 : spare;
           -W,"off" : go_off(W), W < 0 } > 2-Low.
go_holds :- High = #sum { W : go_tuple(W), W > 0 },
    #sum { -W : on(X), cost(X,W), W < 0; W,"off" : go_off2(W), W > 0 } > High-2.
% A ground element is false if its condition fails.
on_false(X) :- cost(X,_), not on(X).
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
on_false(X) :- X = 1..2, cost(X,_), go_holds.
on(X) ; on_false(X) :- X = 1..2, cost(X,_), not not go_holds.
on_false(3) :- cost(3,_), go_holds.
on(3) ; on_false(3) :- cost(3,_), not not go_holds.
% A tuple is off if every ground element that gives it is false.
go_off(W) :- cost(_,W), on_false(X) : cost(X,W).
go_tuple(W) :- cost(_,W).
go_tuple(4).
go_off2(W) :- go_tuple(W), on_false(X) : cost(X,W); not spare : W = 4.
on(1..2) :- go.
on(3) :- go, spare.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show cost/2. #show go/0. #show on/1. #show spare/0.
