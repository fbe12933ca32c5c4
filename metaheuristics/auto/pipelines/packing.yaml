# It keeps every solution within the capacities.
repair_genetic
