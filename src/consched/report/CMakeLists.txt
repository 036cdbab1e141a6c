consched_layer(report USES number)
