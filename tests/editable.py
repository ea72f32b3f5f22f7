"""Finished results that a test may edit, without running the study again."""

import csv
import json

from wexp.study.results import Results


class Editable:
    def __init__(self, folder):
        self.folder = folder

    def results(self):
        return Results([self.folder])

    def rows(self, name):
        with self.results().path(name).open(newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def save(self, name, rows):
        with self.results().path(name).open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)

    def edit(self, name, where, **values):
        """Set `values` in the rows that match; a value may be a function of the row."""
        rows = self.rows(name)
        matches = [row for row in rows if where.items() <= row.items()]
        assert matches
        for row in matches:
            row.update({key: x(row) if callable(x) else x for key, x in values.items()})
        self.save(name, rows)

    def configure(self, key, value):
        path = self.results().path("settings.json")
        settings = section = json.loads(path.read_bytes())
        *parents, last = key.split(".")
        for parent in parents:
            section = section[parent]
        section[last] = value
        path.write_text(json.dumps(settings))
