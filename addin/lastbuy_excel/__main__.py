"""The `lastbuy` command, run as `python -m lastbuy_excel`."""

from lastbuy_excel.cli import main

if __name__ == "__main__":
    main()
