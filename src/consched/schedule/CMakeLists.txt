consched_layer(schedule USES number)
