"""The bank: one file a chapter, with its templates and the answers to its coding exercises."""
