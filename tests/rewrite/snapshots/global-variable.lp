% The aggregate is instantiated once per G, and only a recursive atom binds G.
id(1..3). { in(1) }. { in(2) }.
fine(G) :- in(G), fine_holds(G). %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets.
fine_holds(G) :- fine_seen(G),
    #sum { X : in(X), X != G, X > 0;
           -X,off : in_false(G,X), X < 0;
           X,base : in_dom(X,G), X < 0 } > G-1.
fine_holds(G) :- fine_seen(G),
    #sum { X : in(X), X != G, X < 0;
           -X,off : in_false(G,X), X > 0;
           X,base : in_dom(X,G), X > 0 } < G-1.
#external fine_seen(G) : in(G). [true]
#external in_seen(X,G) : fine_seen(G), in(X), X != G. [true]
in_dom(X,G) :- in_seen(X,G).
in_false(G,X) :- fine_seen(G), in_dom(X,G), not in(X).
in_false(G,X) :- fine_seen(G), in_dom(X,G), fine_holds(G).
in(X) ; in_false(G,X) :- fine_seen(G), in_dom(X,G), not not fine_holds(G).
in(X) :- id(X), fine(G).

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show fine/1. #show id/1. #show in/1.
