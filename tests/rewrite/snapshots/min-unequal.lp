% Weights this large overflow 32 bits if they are multiplied by the number of elements.
{ far }.
ok :- ok_holds. %! non-convex-recursion
% The aggregate of the rule above, rewritten with the same answer sets:
%   #min { -2000000000 : near; 5 : mid; 2000000000 : far } != 5
ok_holds :- #min { -2000000000 : near } < 5.
ok_holds :- mid_false.
% A ground element is false if its condition fails.
mid_false :- not mid.
% Saturation: once the aggregate holds, atoms on its cycle count as false too.
mid_false :- ok_holds.
mid ; mid_false :- not not ok_holds.
mid :- ok.
near :- mid.
mid :- near.

% Hide the auxiliary atoms. Add any predicate that only an instance has.
#show far/0. #show mid/0. #show near/0. #show ok/0.
