wasemu_add_layer(engine ON endpoint)
