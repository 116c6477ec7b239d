"""The product's version, and the newest workbook format it reads."""

VERSION = "1.0.0"
FORMAT = 2
