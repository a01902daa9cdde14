{ p(1,a); p(2,b) }.
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #sum { 1,x : p(1..2,_); 2,y : p(3,a;2,b); 4,z : -q } != 2
ok_holds :- #sum { 1,x : p(1..2,_); 2,y : p(3,a; 2,b); 4,z : -q } > 2.
ok_holds :- #sum { 1,x : ok_off; 2,y : ok_off2; 4,z : neg_q_false } > 5.
% The atoms that can occur: those of each rule, and any given as facts.
p_dom(1,a). p_dom(2,b). p_dom(1..3,a).
p_dom(V,Any) :- p(V,Any).
% A ground element is false if its condition fails.
p_false(V,Any) :- p_dom(V,Any), V = 1..2, not p(V,Any).
p_false2(3,a) :- not p(3,a).
p_false2(2,b) :- not p(2,b).
neg_q_false :- not -q.
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
p_false(V,a) :- V = 1..3, V = 1..2, ok_holds.
p(V,a) ; p_false(V,a) :- V = 1..3, V = 1..2, not not ok_holds.
p_false2(3,a) :- ok_holds.
p(3,a) ; p_false2(3,a) :- not not ok_holds.
p_false2(2,b) :- ok_holds.
p(2,b) ; p_false2(2,b) :- not not ok_holds.
neg_q_false :- ok_holds.
-q ; neg_q_false :- not not ok_holds.
% A tuple is off if every ground element that gives it is false.
ok_off :- p_false(V,Any) : p_dom(V,Any), V = 1..2.
ok_off2 :- p_false2(3,a), p_false2(2,b).
p(1..3,a) :- ok.
-q :- ok.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show ok/0. #show p/2. #show -q/0.
