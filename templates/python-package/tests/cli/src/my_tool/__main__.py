import argparse

from my_tool import greet


def main() -> None:
    parser = argparse.ArgumentParser(prog="my-tool")
    parser.add_argument("name", nargs="?", default="world")
    print(greet(parser.parse_args().name))


if __name__ == "__main__":
    main()
