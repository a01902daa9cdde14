{ p(1,a); p(2,b) }.
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets.
ok_holds :- #sum { 1,x : p(1..2,_); 2,y : p(3,a;2,b); 4,z : -q } > 2.
ok_holds :- #sum { 1,x : ok_off; 2,y : ok_off2; 4,z : neg_q_false } > 5.
#external p_seen(V,Any) : p(V,Any), V = 1..2. [true]
p_dom(V,Any) :- p_seen(V,Any).
p_false(V,Any) :- p_dom(V,Any), not p(V,Any).
p_false(V,Any) :- p_dom(V,Any), ok_holds.
p(V,Any) ; p_false(V,Any) :- p_dom(V,Any), not not ok_holds.
ok_off :- p_false(V,Any) : p_dom(V,Any).
p_false2(3,a) :- not p(3,a).
p_false2(3,a) :- ok_holds.
p(3,a) ; p_false2(3,a) :- not not ok_holds.
ok_off2 :- p_false2(3,a), not p(2,b).
neg_q_false :- not -q.
neg_q_false :- ok_holds.
-q ; neg_q_false :- not not ok_holds.
p(1..3,a) :- ok.
-q :- ok.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show ok/0. #show p/2. #show -q/0.
