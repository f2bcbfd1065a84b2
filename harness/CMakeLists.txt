wasemu_add_layer(harness ON client_api)
