wasemu_add_layer(endpoint ON driver_model)
