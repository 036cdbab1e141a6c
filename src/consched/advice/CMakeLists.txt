consched_layer(advice USES number)
