% The obvious auxiliary names are taken.
{ aux; aux1; aux(1); p_f; ok_aux }.
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #sum { 1 : p; 2 : q; 4 : aux } != 1
ok_holds :- #sum { 1 : p; 2 : q; 4 : aux } > 1.
ok_holds :- #sum { 1 : p_false; 2 : q_false; 4 : not aux } > 6.
% A ground element is false if its condition fails.
p_false :- not p.
q_false :- not q.
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
p_false :- ok_holds.
p ; p_false :- not not ok_holds.
q_false :- ok_holds.
q ; q_false :- not not ok_holds.
p :- ok.
q :- p.
p :- q.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show aux/0. #show aux/1. #show aux1/0. #show ok/0. #show ok_aux/0. #show p/0.
#show p_f/0. #show q/0.
