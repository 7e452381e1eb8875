"""A deck of slides for each chapter, made from its finished page: read, choose, pack, and write."""
