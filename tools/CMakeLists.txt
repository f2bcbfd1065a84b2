# The wasemu command.
