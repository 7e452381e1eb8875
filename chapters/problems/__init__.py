"""The bank: a file of templates for each chapter, and the answers to the coding exercises."""
