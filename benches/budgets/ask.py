"""Loads a table into DuckDB, or asks it one question and prints the first number of its answer."""

import sys

import duckdb


def main(statement: str) -> None:
    is_question = statement.startswith("select")
    connection = duckdb.connect("samples.duckdb", read_only=is_question, config={"threads": 2})
    rows = connection.execute(statement).fetchall()
    print(rows[0][0] if is_question else 0)


main(sys.argv[1])
