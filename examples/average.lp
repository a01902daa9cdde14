% clingo has no #avg, #even or #odd. The quick fix writes them in plain clingo.
score(ann,5). score(bob,2). score(cat,4). score(dan,3).
{ team(P) } :- score(P,_).

:- not #avg { S,P : team(P), score(P,S) } >= 4.
:- #odd { P : team(P) }.

#show team/1.
