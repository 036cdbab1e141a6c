consched_layer(certificate USES evaluate)
