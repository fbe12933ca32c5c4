# 64 solutions at once, which is fastest where rows are short.
replica_annealing
