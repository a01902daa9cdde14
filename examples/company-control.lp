% A firm controls another if it holds more than half of it, by itself or through
% firms that it controls. The sum is recursive, and harmless as long as no share
% is negative. Alone, this file cannot show that; with its instance it does:
%   asp-lsp check company-control.lp --with company-control-instance.lp
controls(A,C) :- firm(A), firm(C), A != C,
    #sum { S,A : owns(A,C,S); S,B : controls(A,B), owns(B,C,S) } > 50.

#show controls/2.
