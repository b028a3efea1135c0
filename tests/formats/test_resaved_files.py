"""A file as people save it gives what the clean one gives."""

import bz2
import gzip
import io
import lzma
import unicodedata

import openpyxl
import pytest

import fairsuite as fs
from tests.formats.samples import NAMED, NUMBERED, SAMPLES, TABLE, TEAMS, WITH_NAMES, Read, pairs

SAVINGS = {
    "plain": lambda text: text,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "stray spaces": lambda text: " " + text.replace("\n", " \n "),
    "no last line end": str.rstrip,
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode("utf-16")),
}


def workbook(text, *other_sheets):
    book = openpyxl.Workbook()
    for number, content in enumerate((text, *other_sheets)):
        sheet = book.create_sheet(f"more {number}") if number else book.active
        for line in content.splitlines():
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in line.split(",")])
    book.save(file := io.BytesIO())
    return file.getvalue()


def recased(text):
    header, _, rest = text.partition("\n")
    return f"{header.upper()}\n{rest}"


TABLE_SAVINGS = {
    "semicolons": lambda text: text.replace(",", ";").replace(".", ","),
    "fenced": lambda text: f"```csv\n{text}```\n",
    "dashes": lambda text: text.replace("\n", "\n----,----\n", 1),
    "tabs": lambda text: text.replace(",", "\t"),
    "bars": lambda text: text.replace(",", "|"),
    "excel's hint": lambda text: "sep=;\n" + text.replace(",", ";"),
    "spaces around cells": lambda text: text.replace(",", " , "),
    "quoted": lambda text: '"' + text.replace(",", '","').replace("\n", '"\n"')[:-1],
    "quoted with spaces": lambda text: '"' + text.replace(",", '" , "').replace("\n", '"\n"')[:-1],
    "title": lambda text: "Ward 3 contacts\n" + text,
    "title with a comma": lambda text: "Ward 3, March\n\n" + text,
    "padded title": lambda text: "Ward 3,,\n,,\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n,,\n"),
    "empty columns": lambda text: "," + text.replace("\n", ",,\n,"),
    "comments": lambda text: "# exported, by hand\n" + text + "# the end\n",
    "header's case": recased,
    "hard spaces": lambda text: text.replace(" ", "\xa0"),
    "xlsx": workbook,
    "xlsx after a cover sheet": lambda text: workbook("About this file", "Ward 3\n\n" + text),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_in_every_saving_and_without_its_extension(name, saving, tmp_path):
    for file_name in [name] if name.endswith((".sif", ".adjlist", ".lgl")) else [name, "bare"]:
        read = Read(tmp_path, SAVINGS[saving](SAMPLES[name]), file_name)
        assert read.edges == pairs(NAMED if name in WITH_NAMES else NUMBERED)
        assert read.graph.n == 6
        assert saving == "windows" or not read.warnings


@pytest.mark.parametrize("saving", TABLE_SAVINGS)
@pytest.mark.parametrize("name", ["g.csv", "matrix.csv"])
def test_graphs_in_tables(name, saving, tmp_path):
    assert Read(tmp_path, TABLE_SAVINGS[saving](SAMPLES[name]), name).edges == pairs(NAMED)


@pytest.mark.parametrize("saving", SAVINGS | TABLE_SAVINGS)
def test_color_tables(saving, tmp_path):
    table = (SAVINGS | TABLE_SAVINGS)[saving](TABLE)
    for color_by in "team", 2 + (saving == "empty columns"):
        assert Read(tmp_path, SAMPLES["g.csv"], table=table, color_by=color_by).colors == TEAMS


@pytest.mark.parametrize("name", ["g.gml", "g.graphml", "g.gexf", "g.net", "links.json"])
def test_attributes_give_the_groups(name, tmp_path):
    assert Read(tmp_path, SAMPLES[name], name, color_by="Team").colors == TEAMS


def test_accents_join_however_they_are_encoded(tmp_path):
    table = unicodedata.normalize("NFD", TABLE)
    assert Read(tmp_path, SAMPLES["g.csv"], table=table, color_by="team").colors.keys() == TEAMS.keys()


def test_a_guessed_code_page_is_said_and_can_be_overruled(tmp_path):
    data = "from,to\nИра,Оля\n".encode("cp1251")
    assert "--encoding" in Read(tmp_path, data).warnings
    read = Read(tmp_path, data, table="id,group\nИра,a\nОля,b\n", encoding="cp1251")
    assert (read.colors, read.warnings) == ({"Ира": "a", "Оля": "b"}, "")


def test_a_stray_byte_does_not_garble_the_rest(tmp_path):
    read = Read(tmp_path, "from,to\nJosé,Zoë\n".encode() + "José,bo\n".encode("cp1252"))
    assert read.edges == pairs("José-Zoë José-bo")
    assert "line 3" in read.warnings


def test_xml_declares_its_encoding(tmp_path):
    text = '<?xml version="1.0" encoding="koi8-r"?><graphml><graph><node id="Ира"/></graph></graphml>'
    assert Read(tmp_path, text.encode("koi8-r")).graph.names == ("Ира",)


def test_sheets_are_chosen_by_name_or_number(tmp_path):
    book = workbook(SAMPLES["g.csv"], TABLE)
    assert "--sheet" in Read(tmp_path, book).warnings
    read = Read(tmp_path, book, table=book, sheet=1, colors_sheet="More 1", color_by="team")
    assert (read.colors, read.warnings) == (TEAMS, "")
    with pytest.raises(fs.InputError, match="the sheets are 'Sheet', 'more 1'"):
        Read(tmp_path, book, sheet="edges")


def test_ids_that_excel_rounded_are_refused(tmp_path):
    with pytest.raises(fs.InputError, match="spreadsheet has rounded"):
        Read(tmp_path, "7 725731259612196864\n", table=workbook("id,group\n7,a\n725731259612196000,b"))
