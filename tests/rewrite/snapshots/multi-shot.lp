% seen(t-1) belongs to an earlier solving step: it must not appear in a new rule head.
{ seen(0) }.
#program step(t).
ok(t) :- ok_holds(t). %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #sum { 1 : seen(t-1); 2 : seen(t); 4 : also(t) } != 2
ok_holds(t) :- #sum { 1 : seen(t-1); 2 : seen(t); 4 : also(t) } > 2.
ok_holds(t) :- High = #sum { 1 : V = t-1 },
    #sum { 1 : V = t-1, not seen(V);
           2 : seen_false(t);
           4 : also_false(t) } > High+4.
% A ground element is false if its condition fails.
seen_false(t) :- not seen(t).
also_false(t) :- not also(t).
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
seen_false(t) :- ok_holds(t).
seen(t) ; seen_false(t) :- not not ok_holds(t).
also_false(t) :- ok_holds(t).
also(t) ; also_false(t) :- not not ok_holds(t).
seen(t) :- ok(t).
also(t) :- seen(t).
seen(t) :- also(t).

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show also/1. #show ok/1. #show seen/1.
