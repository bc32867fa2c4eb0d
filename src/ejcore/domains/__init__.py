"""Who serves whom. Each domain describes its questions to the set-cover engine."""
