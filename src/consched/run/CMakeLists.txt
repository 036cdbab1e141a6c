consched_layer(run USES schedule)
