% Weights of both signs make a sum non-convex, even under >=.
% One answer set: p q.
p :- #sum { 1 : p; -1 : q } >= 0.
p :- q.
q :- p.

% The textbook way to remove a negative weight leaves no answer set at all:
%   p :- #sum { 1,a : p; 1,b : not q } >= 1.
