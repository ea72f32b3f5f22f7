// The layout of the PDF. wexp.report.render appends the article's text, converted by pandoc.
// Exhibits arrive as data, so nothing in them is read as markup.
#let exhibits = json("exhibits.json")
#let ink = rgb("17365d")

#set document(title: "A replication of arXiv:1203.0094", author: "The wexp developers", date: none)
#set page(paper: "a4", margin: (x: 2.1cm, top: 2cm, bottom: 2.2cm), numbering: "1")
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10.5pt, lang: "en")
#set par(justify: true, leading: 0.6em, spacing: 1em)
#set list(spacing: 0.75em)
#show link: set text(fill: ink)
#show heading: set text(fill: ink)
#show heading: set par(justify: false)
#show heading: set block(above: 1.4em, below: 0.8em)
#show heading.where(level: 1): set text(size: 19pt)
#show heading.where(level: 2): set text(size: 13pt)
#show math.equation.where(block: false): box
#show " = ": "\u{a0}=\u{a0}"
#show quote: it => block(fill: rgb("fdf3dc"), inset: 8pt, width: 100%, it.body)
#show <front>: set text(size: 9.5pt, fill: luma(70))
#show <abstract>: it => block(fill: ink.lighten(95%), inset: 10pt, width: 100%, it)
#show <works>: set par(hanging-indent: 1.5em, spacing: 0.7em)
#show <works>: set text(size: 9pt)
#show <errata>: it => pagebreak(weak: true) + it

// The small tables within the text.
#set table(
  inset: (x: 5pt, y: 3.5pt),
  stroke: (_, y) => if y == 0 { (top: 0.8pt) },
  fill: (_, y) => if y > 0 and calc.even(y) { ink.lighten(95%) },
)
#set table.hline(stroke: 0.4pt)
#show table: set text(size: 9pt, number-width: "tabular")
#show table: set par(justify: false, leading: 0.5em)
#show table: set align(left)
#show table: block.with(stroke: (bottom: 0.8pt))
#show table.cell.where(y: 0): strong
#show <misprints>: set table(inset: (x: 5pt, y: 5pt))

// A line must not break inside "n = 40" or "(0, 0, 0.1, 1)".
#let polish(words) = (
  words
    .replace("'", "\u{2019}")
    .replace(regex(" ([=<>]) "), it => "\u{a0}" + it.captures.first() + "\u{a0}")
    .replace(regex("\\([0-9., ]+\\)"), it => it.text.replace(" ", "\u{a0}"))
)

#let entry(cell, letter) = if letter == "p" { polish(cell) } else {
  text(fill: if cell.starts-with("≠") { rgb("a83400") } else { black }, polish(cell).replace(" ", "\u{a0}"))
}

#let cells(it, columns: auto, shrink: 1, pad: 0pt) = {
  let letters = it.align.clusters()
  let head = it.groups.map(((label, width)) => table.cell(colspan: width, align: center, label))
  let top = if it.groups.len() > 0 { 1 } else { 0 }
  // Where our rows stand under the paper's, each such group has one shade.
  let starts = it.links.map(link => link.first()).dedup()
  let stripe(y) = if starts == () { y } else if it.rows.at(y - 1).len() == 1 { 1 } else {
    starts.filter(row => row < y).len()
  }
  // A thin line parts the groups of columns.
  let edges = range(1, it.groups.len()).map(i => it.groups.slice(0, i).map(x => x.last()).sum())
  show regex("[≈≠]"): set text(font: "New Computer Modern Math")
  show table.cell: set text(size: 9pt * shrink)
  show table.cell.where(y: top): set text(weight: "bold")
  table(
    columns: if columns == auto { letters.len() } else { columns },
    align: (x, _) => (l: left, p: left, c: center, r: right).at(letters.at(x)),
    inset: (x: 3pt * shrink + pad, y: if "r" in letters { 2.6pt } else { 4pt }),
    fill: (_, y) => if y > top and calc.even(stripe(y - top)) { ink.lighten(95%) },
    ..edges.map(x => table.vline(x: x, stroke: 0.3pt + luma(170))),
    table.header(..head, ..it.header.map(polish), table.hline()),
    ..it.rows.map(row => if row.len() == 1 {
      table.cell(colspan: letters.len(), text(fill: ink, strong(polish(row.first()))))
    } else if row.len() < letters.len() {
      let rest = table.cell(colspan: letters.len() - row.len() + 1, align: left, emph(row.last()))
      (..row.slice(0, -1), rest)
    } else {
      row.zip(letters).map(pair => entry(..pair))
    }).flatten(),
  )
}

// A narrow table is spread out. A wide one wraps its text, or else is set smaller: never clipped.
#let fitted(it) = layout(space => {
  let letters = it.align.clusters()
  let body = it + (rows: it.rows.filter(row => row.len() == letters.len()), links: ())
  let spare = space.width - measure(cells(body)).width - 1pt
  if spare >= 0pt {
    cells(it, pad: spare / letters.len() / 2)
  } else if "p" in letters {
    let longest(x) = calc.max(..it.rows.map(row => row.at(x, default: "").len()))
    let share((x, letter)) = if letter == "p" { calc.pow(longest(x), 0.5) * 1fr } else { auto }
    cells(it, columns: letters.enumerate().map(share))
  } else {
    cells(it, shrink: space.width / (space.width - spare))
  }
})

#let exhibit(name, anchor) = {
  let it = exhibits.at(name)
  let source = box(text(size: 8pt, fill: luma(110), "Notebook: " + it.notebook))
  let caption = text(size: 9.5pt)[#strong(name + ".") #polish(it.caption)#metadata(none)#anchor #source]
  if "rows" in it {
    let long = it.rows.len() > 32 or "r" not in it.align
    block(breakable: long, above: 1.4em, below: 1.4em, width: 100%, {
      block(sticky: true, below: 0.7em, caption)
      fitted(it)
      if it.note != "" { block(above: 0.7em, text(size: 8.5pt, polish(it.note))) }
    })
  } else {
    block(width: 100%, breakable: false, above: 1.4em, below: 1.4em, {
      align(center, image(name + ".pdf", alt: it.caption))
      block(above: 0.6em, caption)
    })
  }
}
