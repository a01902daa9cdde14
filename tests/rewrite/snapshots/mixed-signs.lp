% One answer set: p q. Swapping -1 : q for 1 : not q loses it.
p :- p_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #sum { 1 : p; -1 : q } >= 0
p_holds :- #sum { 1 : p; 1,"off" : q_false } > 0.
% A ground element is false if its condition fails.
q_false :- not q.
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
q_false :- p_holds.
q ; q_false :- not not p_holds.
p :- q.
q :- p.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show p/0. #show q/0.
