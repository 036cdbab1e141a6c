consched_layer(evaluate USES schedule advice)
