consched_layer(formula USES claims output)
consched_unoptimised(consched_formula)
