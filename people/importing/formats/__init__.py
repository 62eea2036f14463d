"""One reader for each kind of file. None of them knows what the cells mean."""
