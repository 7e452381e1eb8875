"""``python -m tsbook_tools`` is the ``tsbook`` command."""

from tsbook_tools.command import main

if __name__ == "__main__":
    main()
