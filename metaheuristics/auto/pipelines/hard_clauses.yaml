# Only weighting finds its way through hard clauses.
clause_weighting
