"""Every place in a workbook that holds a formula: cells, names, rules, charts, tables, links and pivot tables."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import unescape
from xml.sax.saxutils import escape

from core.spreadsheet.formulas import FormulaError, Reference, area_of, references_in, rewritten
from core.spreadsheet.package import Package
from core.spreadsheet.sheet_xml import SheetXml, attributes_of, quoted_attribute

_MOST_LISTED = 4


@dataclass(frozen=True)
class Site:
    home: str  # the sheet that a reference with no sheet means
    label: str  # for people
    floating: bool = False  # it serves many cells, so a reference with no $ is an offset from each


Edit = Callable[[str, Site], str]


def element_text(tags: str) -> str:
    """A pattern for the opening tag and the text of these elements, with or without a prefix."""
    return rf"(<(?:\w+:)?(?:{tags})(?:\s[^>]*)?(?<!/)>)([^<]+)"


def listed(labels: Iterable[str]) -> str:
    names = list(dict.fromkeys(labels))
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more


def edit_references(
    package: Package, word: str, home: str, change: Callable[[Reference, Site], Reference | None]
) -> list[str]:
    """Change the references in each formula that holds `word` or is on the sheet `home`. Gives what was not kept."""
    broken, unread = [], []
    word = max(word.casefold().split("'"), key=len)  # a formula doubles a quote

    def edit(formula: str, site: Site) -> str:
        may_span_sheets = ":" in formula.rpartition("!")[0]
        if site.home != home and word not in formula.casefold() and not may_span_sheets:
            return formula
        try:
            new = rewritten(formula, lambda reference: change(reference, site))
        except FormulaError:
            unread.extend([site.label] * (site.home == home or word in formula.casefold()))
            return formula
        if new.count("#REF!") > formula.count("#REF!"):
            broken.append(site.label)
        return new

    edit_formulas(package, edit)
    losses = [f"What is deleted from {home} is used by {listed(broken)}, which will give #REF!."] if broken else []
    return losses + [f"The formula of {listed(unread)} is not understood, so it does not follow {home}."] * bool(unread)


def edit_formulas(package: Package, edit: Edit) -> None:
    def edit_in(part: str, pattern: str, site: Callable[[re.Match[str]], Site], quote: Callable[[str], str]) -> None:
        def edited(found: re.Match[str]) -> str:
            old = unescape(found[2])
            new = edit(old, site(found))
            return found[0] if new == old else found[1] + quote(new)

        package.substitute(part, pattern, edited)

    def edit_all(part: str, tags: str, site: Site) -> None:
        edit_in(part, element_text(tags), lambda _: site, escape)

    def edit_sheet(title: str, part: str) -> None:
        if b"f>" in package.parts[part]:
            _edit_cells(package, title, edit)
        if b"</formula" in package.parts[part]:
            edit_all(part, "formula[12]?", Site(title, f"a format or a drop-down on {title}", floating=True))
        if b"location=" in package.parts[part]:
            link = Site(title, f"a link on {title}")
            edit_in(part, r'(<hyperlink\s(?![^>]*:id=)[^>]*?\blocation=")([^"]+)', lambda _: link, quoted_attribute)
        for table in package.related(part, "table").values():
            edit_all(table, "calculatedColumnFormula", Site(title, f"a table on {title}", floating=True))
            edit_all(table, "totalsRowFormula", Site(title, f"a table on {title}"))
        for drawing in package.related(part, "drawing").values():
            for chart in (package.related(drawing, "chart") | package.related(drawing, "chartEx")).values():
                edit_all(chart, "f", Site("", f"a chart on {title}"))

    def name(found: re.Match[str]) -> Site:
        return Site("", f"the name {unescape(attributes_of(found[1]).get('name', ''))}", floating=True)

    edit_in(package.workbook, element_text("definedName"), name, escape)
    for title, part in package.sheets.items():
        edit_sheet(title, part)
    for part in package.related(package.workbook, "pivotCacheDefinition").values():
        package.substitute(part, r"<worksheetSource\s[^>]*/>", lambda found: _pivot_source(found[0], edit))


def _edit_cells(package: Package, title: str, edit: Edit) -> None:
    """Sparklines and newer rules, which follow the cells in the sheet's XML, use the same element."""
    part = package.sheets[title]
    original = package.text(part)
    # Each copy of a filled-down formula must follow by itself.
    text = SheetXml(original).xml() if 't="shared"' in original else original

    def edited(found: re.Match[str]) -> str:
        before = text[text.rfind("<", 0, found.start()) : found.start()]
        if found[1].startswith("<f"):
            site = Site(title, f"{title}!{attributes_of(before).get('r', '')}".rstrip("!"))
        else:
            site = Site(title, f"a sparkline or a rule on {title}", floating="sparkline" not in before)
        old = unescape(found[2])
        new = edit(old, site)
        return found[0] if new == old else found[1] + escape(new)

    changed = re.sub(element_text("f"), edited, text)
    if changed != text:
        package.set_text(part, changed)


def _pivot_source(tag: str, edit: Edit) -> str:
    attributes = attributes_of(tag)
    if not {"sheet", "ref"} <= attributes.keys() or any(name.endswith(":id") for name in attributes):
        return tag
    old = "'" + unescape(attributes["sheet"]).replace("'", "''") + "'!" + area_of(attributes["ref"]).area()
    new = edit(old, Site("", "a pivot table"))
    sources = [reference for reference in references_in(new) if reference.area()]
    if new == old or not sources:
        return tag
    return f'<worksheetSource ref="{sources[0].area()}" sheet="{quoted_attribute(sources[0].sheet)}"/>'
