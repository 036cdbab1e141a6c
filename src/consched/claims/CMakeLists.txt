consched_layer(claims USES plan)
