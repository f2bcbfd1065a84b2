wasemu_add_layer(client_api ON engine)
