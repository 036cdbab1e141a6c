consched_layer(plan USES evaluate)
