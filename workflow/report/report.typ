// Sets the blocks of wexp.report.document. They arrive as data, so no text is read as markup.
#let blocks = json("blocks.json")
#let ink = rgb("17365d")
#let good = rgb("00664a")
#let marks = ("=": good, "≈": good, "→": good, "≠": rgb("b03a00"))

#set document(title: blocks.first().text, date: none)
#set page(paper: "a4", margin: (x: 2cm, top: 2cm, bottom: 2.2cm), numbering: "1")
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10.5pt, lang: "en")
#set par(justify: true)
#set list(spacing: 0.85em)
#show heading: set text(fill: ink)
#show heading: set block(above: 1.5em, below: 0.9em)
#show heading.where(level: 1): set text(size: 20pt)

#let inline(spans) = for span in spans {
  // A line must not break inside a short equation such as "n = 40".
  let words = span.text.replace(" = ", "\u{a0}=\u{a0}")
  (plain: it => it, strong: strong, em: emph, code: raw).at(span.style)(words)
}

#let caption(it) = text(size: 9.5pt)[#strong(it.label + ".") #it.caption]

#let cells(it, shrink: 1) = {
  let letters = it.align.clusters()
  let head = it.groups.map(((label, width)) => table.cell(colspan: width, align: center, strong(label)))
  let top = if it.groups.len() > 0 { 1 } else { 0 }
  set text(size: 9pt * shrink, number-width: "tabular")
  set par(justify: false, leading: 0.5em)
  table(
    columns: letters.len(),
    align: (x, _) => (l: left, p: left, c: center, r: right).at(letters.at(x)),
    inset: (x: 4pt * shrink, y: 3pt),
    stroke: none,
    fill: (_, y) => if y > top and calc.even(y - top) { ink.lighten(95%) },
    table.header(table.hline(stroke: 0.8pt), ..head, ..it.header.map(strong), table.hline(stroke: 0.4pt)),
    ..it.rows.map(row => if row.len() == 1 {
      table.cell(colspan: letters.len(), text(fill: ink, strong(row.first())))
    } else {
      row.zip(letters).map(((cell, letter)) => text(
        fill: marks.at(cell, default: black),
        if letter == "p" { cell } else { cell.replace(" ", "\u{a0}") },
      ))
    }).flatten(),
    table.hline(stroke: 0.8pt),
  )
}

// A table of figures that is wider than the page is set smaller, never clipped or wrapped.
#let fitted(it) = layout(space => {
  let width = if "p" in it.align { 0pt } else { measure(cells(it)).width }
  let shrink = calc.min(1, space.width / (width + 1pt))
  align(center, cells(it, shrink: shrink))
})

#for (index, it) in blocks.enumerate() {
  if it.kind == "heading" {
    if it.level == 2 and blocks.slice(0, index).all(x => x.at("level", default: 0) != 2) { pagebreak() }
    heading(level: it.level, it.text)
  } else if it.kind == "paragraph" {
    par(inline(it.spans))
  } else if it.kind == "blockquote" {
    block(fill: rgb("fdf3dc"), inset: 8pt, width: 100%, inline(it.spans))
  } else if it.kind == "list" {
    list(..it.entries.map(inline))
  } else if it.kind == "figure" {
    block(breakable: false, above: 1.4em, below: 1.4em, width: 100%, {
      align(center, image(it.name + ".pdf", alt: it.caption))
      block(above: 0.6em, caption(it))
    })
  } else {
    // Only a table too long for one page may break.
    block(breakable: it.rows.len() > 46, above: 1.4em, below: 1.4em, width: 100%, {
      if it.label != "" { block(sticky: true, below: 0.7em, caption(it)) }
      fitted(it)
      if it.note != "" { block(above: 0.7em, text(size: 8.5pt, it.note)) }
    })
  }
}
