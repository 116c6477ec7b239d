"""An .xlsx file as its zipped parts. What is not changed is saved byte for byte: charts, macros and all."""

import posixpath
import re
from collections.abc import Callable
from itertools import count
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import ParseError, fromstring
from xml.sax.saxutils import quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

from core.spreadsheet.memory import is_out_of_memory

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPES = "[Content_Types].xml"
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_PLAIN_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MACRO_TYPE = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"

Read = Callable[[str], bytes]


def encoded(text: str) -> bytes:
    """Bytes that were not UTF-8 when they were read go back as they were."""
    return text.encode("utf-8", "surrogateescape")


def _relations_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _relations(read: Read, part: str) -> dict[str, tuple[str, str]]:
    """By id, the kind and the part that `part` refers to."""
    found = {}
    for link in fromstring(read(_relations_part(part))):
        target = posixpath.join("/", posixpath.dirname(part), unquote(link.attrib["Target"]).replace("\\", "/"))
        found[link.attrib["Id"]] = posixpath.basename(link.attrib["Type"]), posixpath.normpath(target).lstrip("/")
    return found


def related_parts(read: Read, part: str, kind: str) -> dict[str, str]:
    """By id, the parts of this kind that `part` refers to."""
    try:
        links = _relations(read, part)
    except (KeyError, ParseError):  # it has no links, or none that can be read
        return {}
    return {key: target for key, (its_kind, target) in links.items() if its_kind == kind}


def workbook_part(read: Read) -> str:
    for kind, part in _relations(read, "").values():
        if kind == "officeDocument" and posixpath.basename(part).startswith("workbook"):
            return part
    raise ValueError("it has no sheets")


def sheet_parts(read: Read) -> dict[str, str]:
    """Each sheet's part, by the sheet's name."""
    workbook = workbook_part(read)
    links = _relations(read, workbook)
    found = {}
    for sheet in fromstring(read(workbook)).iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        if link in links:
            found[sheet.attrib["name"]] = links[link][1]
    return found


class Package:
    def __init__(self, source: Path) -> None:
        with ZipFile(source) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        self.workbook = workbook_part(self.parts.__getitem__)
        self.sheets = sheet_parts(self.parts.__getitem__)

    def text(self, part: str) -> str:
        return self.parts[part].decode("utf-8", "surrogateescape")

    def set_text(self, part: str, text: str) -> None:
        self.parts[part] = encoded(text)

    def substitute(self, part: str, pattern: str, replacement: Callable[[re.Match[str]], str]) -> None:
        self.set_text(part, re.sub(pattern, replacement, self.text(part), flags=re.DOTALL))

    def related(self, part: str, kind: str) -> dict[str, str]:
        found = related_parts(self.parts.__getitem__, part, kind)
        return {key: target for key, target in found.items() if target in self.parts}

    def drop_related(self, part: str, kind: str, only: str | None = None) -> list[str]:
        """Drop the parts of this kind, or `only` one, and give their ids."""
        dropped = {key: target for key, target in self.related(part, kind).items() if only in (None, target)}
        for key, target in dropped.items():
            del self.parts[target]
            self.parts.pop(_relations_part(target), None)
            self.substitute(_relations_part(part), rf'<Relationship\s[^>]*\bId="{re.escape(key)}"[^>]*/>', lambda _: "")
            self.substitute(_TYPES, rf'<Override\s[^>]*PartName="/{re.escape(target)}"[^>]*/>', lambda _: "")
        return list(dropped)

    def add_sheet(self, name: str, xml: str, hidden: bool = False) -> None:
        """Add a sheet at the end."""
        folder, links = posixpath.dirname(self.workbook), _relations_part(self.workbook)
        first = 1 + max(map(int, re.findall(r'sheetId="(\d+)"', self.text(self.workbook))), default=0)
        number = next(n for n in count(first) if posixpath.join(folder, f"worksheets/sheet{n}.xml") not in self.parts)
        key = next(f"rId{n}" for n in count(1) if f'"rId{n}"' not in self.text(links))
        target = f"worksheets/sheet{number}.xml"
        part = self.sheets[name] = posixpath.join(folder, target)
        self.set_text(part, xml)
        state = "hidden" if hidden else "visible"
        sheet = (
            f'<sheet xmlns:r="{_RELATIONS}" name={quoteattr(name)} sheetId="{number}" state="{state}" r:id="{key}"/>'
        )
        self._append(self.workbook, "sheets", sheet)
        self._append(
            links, "Relationships", f'<Relationship Id="{key}" Type="{_RELATIONS}/worksheet" Target="{target}"/>'
        )
        self._append(_TYPES, "Types", f'<Override PartName="/{part}" ContentType="{_SHEET_TYPE}"/>')

    def _append(self, part: str, parent: str, child: str) -> None:
        self.substitute(part, f"</{parent}>", lambda end: child + end[0])

    def add_style(self, group: str, entry: str) -> int:
        """The index of an entry among the `fonts` or `cellXfs` of the styles, which is added if it is not there."""
        [part] = self.related(self.workbook, "styles").values()
        styles = self.text(part)
        found = re.search(rf"<{group}\b[^>]*>(.*?)</{group}>", styles, re.DOTALL)
        if not found:
            return 0
        index = len(re.findall(r"<(?:font|xf)[\s/>]", found[1].partition(entry)[0]))
        if entry not in found[1]:
            longer = f'<{group} count="{index + 1}">{found[1]}{entry}</{group}>'
            self.set_text(part, styles[: found.start()] + longer + styles[found.end() :])
        return index

    def date_styles(self) -> dict[str, bool]:
        """The styles that show a number as a date or a time, and whether each shows both."""
        [part] = self.related(self.workbook, "styles").values()
        styles = fromstring(self.parts[part])
        codes = dict.fromkeys(map(str, (*range(14, 18), *range(27, 37))), "d") | {"22": "d h"}
        codes |= dict.fromkeys(map(str, (*range(18, 22), 45, 46, 47)), "h")
        for entry in styles.iterfind("{*}numFmts/{*}numFmt"):
            codes[entry.get("numFmtId", "")] = re.sub(r'"[^"]*"|\[[^]]*]|\\.', "", entry.get("formatCode", "")).lower()
        used = (codes.get(entry.get("numFmtId", ""), "") for entry in styles.iterfind("{*}cellXfs/{*}xf"))
        return {str(index): "d" in code and "h" in code for index, code in enumerate(used) if re.search("[ymdh]", code)}

    def counts_days_from_1904(self) -> bool:
        return re.search(r'date1904="(1|true)"', self.text(self.workbook)) is not None

    def expire_formulas(self) -> None:
        """Have Excel work out the formulas again on opening, as it does for a file from an older version."""
        self.drop_related(self.workbook, "calcChain")
        self.substitute(self.workbook, r'calcId="\d+"', lambda _: 'calcId="0"')

    def save(self, path: Path) -> None:
        """Only an .xlsm file may hold macros, and Excel refuses a file whose content belies its suffix."""
        macros = path.suffix.lower() == ".xlsm"
        if not macros:
            self.drop_related(self.workbook, "vbaProject")
        wanted, other = (_MACRO_TYPE, _PLAIN_TYPE) if macros else (_PLAIN_TYPE, _MACRO_TYPE)
        self.set_text(_TYPES, self.text(_TYPES).replace(other, wanted))
        with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=3) as archive:
            for name, data in self.parts.items():
                archive.writestr(name, data)


def editable_package(path: Path) -> Package | None:
    """None unless it is an .xlsx whose XML is spelt as Excel and LibreOffice spell it, which the edits rely on."""
    try:
        package = Package(path)
        [styles] = package.related(package.workbook, "styles").values()
        package.date_styles()
        heads = [package.parts[part][:4000] for part in (package.workbook, styles, *package.sheets.values())]
    except Exception as error:  # a damaged part that reading never touched can fail here in any number of ways
        if is_out_of_memory(error):
            raise
        return None
    return package if _TYPES in package.parts and all(f'xmlns="{MAIN}"'.encode() in head for head in heads) else None
