% The instance for company-control.lp.
firm(a). firm(b). firm(c).

% owns(Holder,Firm,Percent)
owns(a,b,60). owns(a,c,20). owns(b,c,40).
