# A SAT solver would take too much of the time just to load them.
clause_weighting
