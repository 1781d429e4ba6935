"""Tables of ballots: CSV, TSV, sheets of workbooks and data frames.

The layout is judged from the header and a sample of rows; then every row is read against it.
"""
