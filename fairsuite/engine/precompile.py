"""Does nothing, since the engine is compiled when it is installed. Released scripts still run it."""
