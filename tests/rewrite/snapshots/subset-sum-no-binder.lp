% Only the recursive atom binds the element's variables.
item(some,i1,1). item(some,i2,2). item(every,j1,2). item(every,j2,3). target(5).
{ pick(some,I,W) } :- item(some,I,W).
pick(every,I,W) :- item(every,I,W), misses.
misses :- target(B), misses_holds(B). %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #sum { W,Side,I : pick(Side,I,W) } != B
misses_holds(B) :- target(B),
    #sum { W,Side,I : pick(Side,I,W), W > 0;
           -W,Side,I,"off" : pick_false(B,Side,I,W), W < 0;
           W,Side,I,"base" : pick_dom(Side,I,W), W < 0 } > B.
misses_holds(B) :- target(B),
    #sum { -W,Side,I : pick(Side,I,W), W < 0;
           W,Side,I,"off" : pick_false(B,Side,I,W), W > 0;
           -W,Side,I,"base" : pick_dom(Side,I,W), W > 0 } > -B.
% A bound that is no number decides by itself: #inf < numbers < () < all else.
misses_holds(B) :- target(B), B >= ().
% The atoms that can occur: those of each rule, and any given as facts.
pick_dom(some,I,W) :- item(some,I,W).
pick_dom(every,I,W) :- item(every,I,W).
pick_dom(Side,I,W) :- pick(Side,I,W).
% A ground element is false if its condition fails.
pick_false(B,Side,I,W) :- target(B), pick_dom(Side,I,W), not pick(Side,I,W).
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
pick_false(B,every,I,W) :- item(every,I,W), misses_holds(B).
pick(every,I,W) ; pick_false(B,every,I,W) :- target(B), item(every,I,W),
    not not misses_holds(B).
:- not misses.
#show pick/3.
