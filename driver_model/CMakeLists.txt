wasemu_add_layer(driver_model ON platform)
