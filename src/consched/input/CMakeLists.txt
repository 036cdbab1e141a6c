consched_layer(input USES advice)
