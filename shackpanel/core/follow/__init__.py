"""Following a radio: the programs that know its frequency, and the rules that act on it."""
