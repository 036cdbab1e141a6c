consched_layer(plan USES schedule advice)
