"""The estimators, one a file, and what they share. The five preliminary ones take the plain array w."""
