% An accident. Each guest comes unless exactly one friend does. That reads like
% a plain condition, but comes/1 depends on itself through !=, which puts the
% program on the second level of the polynomial hierarchy.
guest(ann; bob; cat).
friend(ann,bob). friend(ann,cat).
friend(bob,ann). friend(bob,cat).
friend(cat,ann). friend(cat,bob).

comes(G) :- guest(G), #count { F : comes(F), friend(G,F) } != 1.

% To test the answer set instead, and have no cycle, write
%   not #count { F : comes(F), friend(G,F) } = 1
% That is another program, and it can have other answer sets.

#show comes/1.
