consched_layer(certificate USES plan)
