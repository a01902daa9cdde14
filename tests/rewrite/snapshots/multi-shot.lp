% seen(t-1) belongs to an earlier solving step: it must not appear in a new rule head.
{ seen(0) }.
#program step(t).
ok(t) :- ok_holds(t). %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets.
ok_holds(t) :- #sum { 1 : seen(t-1); 2 : seen(t); 4 : also(t) } > 2.
ok_holds(t) :-
    #sum { -1,off : V = t-1, not seen(V);
           1,base : V = t-1;
           -2,off : seen_false(t);
           -4,off : also_false(t) } < -4.
seen_false(t) :- not seen(t).
seen_false(t) :- ok_holds(t).
seen(t) ; seen_false(t) :- not not ok_holds(t).
also_false(t) :- not also(t).
also_false(t) :- ok_holds(t).
also(t) ; also_false(t) :- not not ok_holds(t).
seen(t) :- ok(t).
also(t) :- seen(t).
seen(t) :- also(t).

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show also/1. #show ok/1. #show seen/1.
