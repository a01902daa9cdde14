% The aggregate is instantiated once per G, and only a recursive atom binds G.
id(1..3). { in(1) }. { in(2) }.
fine(G) :- in(G), fine_holds(G). %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #sum { X : in(X), X != G } != G-1
fine_holds(G) :- in_dom(G),
    #sum { X : in(X), X != G, X > 0;
           -X,"off" : in_false(G,X), X < 0;
           X,"base" : in_dom(X), X != G, X < 0 } > G-1.
fine_holds(G) :- in_dom(G),
    #sum { -X : in(X), X != G, X < 0;
           X,"off" : in_false(G,X), X > 0;
           -X,"base" : in_dom(X), X != G, X > 0 } > 1-G.
% The atoms that can occur: those of each rule, and any given as facts.
in_dom(1). in_dom(2).
in_dom(X) :- id(X).
in_dom(X) :- in(X).
% A ground element is false if its condition fails.
in_false(G,X) :- in_dom(G), in_dom(X), X != G, not in(X).
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
in_false(G,X) :- id(X), X != G, fine_holds(G).
in(X) ; in_false(G,X) :- in_dom(G), id(X), X != G, not not fine_holds(G).
in(X) :- id(X), fine(G).

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show fine/1. #show id/1. #show in/1.
