import datetime
import io

import openpyxl
import pytest

TABLE = [["hours", "failed"], [1.234, True], [20, False], ["30", True]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("options", [{}, {"decimal": "comma"}])
def test_a_table_under_a_title_and_away_from_the_corner(read, options):
    rows = [["Pump test"], [], *([None, *row] for row in TABLE)]
    assert read(workbook(data=rows), **options) == ("1.234 20+ 30", "")


def test_sheets_of_notes_are_passed_over(read):
    content = workbook(notes=[["Version", 3], ["See the next sheet"]], blank=[], data=TABLE)
    assert read(content)[0] == "1.234 20+ 30"


def test_two_sheets_of_data_need_a_choice(read):
    content = workbook(first=TABLE, second=[[5], [6]])
    with pytest.raises(ValueError, match=r"(?s)--sheet first.*--sheet second"):
        read(content)
    assert read(content, sheet="Second")[0] == "5 6"


def test_text_with_a_decimal_comma_does_not_turn_a_number_into_thousands(read):
    content = workbook(data=[["hours"], [1.234], ["10,5"]])
    with pytest.raises(ValueError, match="mixes decimal"):
        read(content)
    assert read(content, decimal="comma")[0] == "1.234 10.5"


def test_a_date_is_not_a_time(read):
    with pytest.raises(ValueError, match=r"Row 3.*not a number"):
        read(workbook(data=[["time"], [5], [datetime.date(2024, 1, 2)]]))


def test_a_formula_with_no_result_is_not_dropped_in_silence(read):
    assert "formulas" in read(workbook(data=[["time"], [5], ["=2*3"], [7]]))[1]
