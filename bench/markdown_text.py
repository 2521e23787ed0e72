"""Figures and tables as the docs show them."""


def rounded(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def time_text(seconds: float) -> str:
    return f"{rounded(seconds * 1e3)} ms" if seconds < 1 else f"{rounded(seconds)} s"


def table(header: list[str], rows: list[list[str]]) -> str:
    """Padded, so that it also reads well in a terminal. Empty columns are left out, and so is an empty table."""
    columns = [[cell.replace("|", "/") for cell in column] for column in zip(header, *rows) if any(column[1:])]
    for column in columns:
        width = max(3, *map(len, column))
        column[:] = [cell.ljust(width) for cell in (column[0], "-" * width, *column[1:])]
    return "".join("| " + " | ".join(row) + " |\n" for row in zip(*columns))
