// Sets the blocks of wexp.report.document. They arrive as data, so no text is read as markup.
#let blocks = json("blocks.json")
#let ink = rgb("17365d")
#let good = rgb("00664a")
#let marks = ("=": good, "≈": good, "→": good, "≠": rgb("b03a00"))

#set document(title: blocks.first().text, date: none)
#set page(paper: "a4", margin: (x: 2cm, top: 2cm, bottom: 2.2cm), numbering: "1")
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10.5pt, lang: "en")
#set par(justify: true)
#set list(spacing: 0.8em)
#show heading: set text(fill: ink)
#show heading: set block(above: 1.5em, below: 0.9em)
#show heading.where(level: 1): set text(size: 20pt)

// A line must not break inside "n = 40", "(0, 0, 0.1, 1)" or "Table R3".
#let polish(words) = (
  words
    .replace("'", "\u{2019}")
    .replace(regex(" ([=<>]) "), it => "\u{a0}" + it.captures.first() + "\u{a0}")
    .replace(regex("\\([0-9., ]+\\)|(Table|Figure|[Ss]ection|[Pp]art) R?[0-9]"), it => it.text.replace(" ", "\u{a0}"))
)

#let inline(spans) = for span in spans {
  (plain: it => it, strong: strong, em: emph, code: raw).at(span.style)(polish(span.text))
}

#let caption(it) = text(size: 9.5pt)[#strong(it.label + ".") #polish(it.caption)]

#let entry(cell, letter) = if cell in marks {
  text(font: "New Computer Modern Math", fill: marks.at(cell), stroke: 0.25pt + marks.at(cell), cell)
} else if letter == "p" { polish(cell) } else { polish(cell).replace(" ", "\u{a0}") }

#let cells(it, columns: auto, shrink: 1, pad: 0pt) = {
  let letters = it.align.clusters()
  let head = it.groups.map(((label, width)) => table.cell(colspan: width, align: center, strong(label)))
  let top = if it.groups.len() > 0 { 1 } else { 0 }
  set text(size: 9pt * shrink, number-width: "tabular")
  set par(justify: false, leading: 0.5em)
  table(
    columns: if columns == auto { letters.len() } else { columns },
    align: (x, _) => (l: left, p: left, c: center, r: right).at(letters.at(x)),
    inset: (x: 4pt * shrink + pad, y: 3pt),
    stroke: none,
    fill: (_, y) => if y > top and calc.even(y - top) { ink.lighten(95%) },
    table.header(
      table.hline(stroke: 0.8pt),
      ..head,
      ..it.header.map(label => strong(polish(label))),
      table.hline(stroke: 0.4pt),
    ),
    ..it.rows.map(row => if row.len() == 1 {
      table.cell(colspan: letters.len(), text(fill: ink, strong(polish(row.first()))))
    } else {
      row.zip(letters).map(pair => entry(..pair))
    }).flatten(),
    table.hline(stroke: 0.8pt),
  )
}

// A narrow table is spread out. A wide one wraps its text, or else is set smaller: never clipped.
#let fitted(it) = layout(space => {
  let letters = it.align.clusters()
  let spare = space.width - measure(cells(it)).width - 1pt
  align(center, if spare >= 0pt {
    cells(it, pad: calc.min(spare / letters.len() / 2, if it.label == "" { 8pt } else { 30pt }))
  } else if "p" in letters {
    let longest(x) = calc.max(..it.rows.map(row => row.at(x, default: "").len()))
    let share((x, letter)) = if letter == "p" { calc.pow(longest(x), 0.7) * 1fr } else { auto }
    cells(it, columns: letters.enumerate().map(share))
  } else {
    cells(it, shrink: space.width / (space.width - spare))
  })
})

#for (index, it) in blocks.enumerate() {
  if it.kind == "heading" {
    if it.level == 2 and blocks.slice(0, index).all(x => x.at("level", default: 0) != 2) { pagebreak() }
    heading(level: it.level, polish(it.text))
  } else if it.kind == "paragraph" {
    par(inline(it.spans))
  } else if it.kind == "blockquote" {
    block(fill: rgb("fdf3dc"), inset: 8pt, width: 100%, inline(it.spans))
  } else if it.kind == "list" {
    list(tight: false, ..it.entries.map(inline))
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
      if it.note != "" { block(above: 0.7em, text(size: 8.5pt, polish(it.note))) }
    })
  }
}
