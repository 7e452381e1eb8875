"""The estimators, one a file. The five preliminary ones take the plain array w, less its mean."""
