// The look of every document. Strings from the JSON input are only ever shown as text: nothing here evaluates them.
#let data = json(bytes(sys.inputs.data))
#let chinese = data.language == "zh"
#let spare = sys.inputs.spare.split("\n")
#let sans = ("Noto Sans SC", ..spare)
#let grey = luma(80)

// fitting.BREAK. An empty box lets a line break, and leaves nothing in the text that a reader copies.
#let words(string) = if "\u{200b}" in string { string.split("\u{200b}").join(box()) } else { string }
// The fonts come in one weight.
#let bold(body, weight: 0.025em) = text(font: sans, stroke: weight + black, body)

#let run((string, style)) = {
  let body = words(string)
  if style == "plain" { body }
  else if style == "strong" { bold(body) }
  else if style == "struck" { strike(stroke: 0.6pt, offset: -0.34em, extent: 0.5pt, body) }
  else if style == "whole" { box(body) }
  else if style == "small" { text(font: sans, size: 0.7em, fill: grey, body) }
  else { super(typographic: false, size: 0.7em, text(font: sans, body)) }
}
#let runs(list) = list.map(run).join()

#set document(title: data.title)
#set text(font: ("Noto Serif SC", ..spare), size: 10pt, lang: data.language, region: if chinese { "cn" }, hyphenate: false)
// A number or a name must be copied and found exactly as it was entered.
#set text(cjk-latin-spacing: none, ligatures: false, top-edge: 0.82em, bottom-edge: -0.14em, overhang: false)
#set par(leading: 0.45em, spacing: 0.7em)
#set page(
  paper: "a4",
  margin: (left: 22mm, right: 18mm, top: 25mm, bottom: 21mm),
  header: context {
    set text(size: 8.5pt)
    let first = here().page() == 1
    grid(
      columns: (auto, 1fr),
      align: (left + bottom, right + bottom),
      inset: (bottom: 1.5mm),
      stroke: if not first { (bottom: 0.5pt) },
      if not first { words(data.lab) }, data.number,
    )
  },
  footer: context {
    let (page, pages) = (here().page(), counter(page).final().first())
    align(center, text(size: 8.5pt, if chinese [第 #page 页　共 #pages 页] else [Page #page of #pages]))
  },
  // In front, so that no photo or shaded cell hides it.
  foreground: if data.watermark != none {
    rotate(-50deg, text(font: sans, size: 58pt, fill: rgb(190, 30, 30, 34), box(width: 300mm, data.watermark)))
  },
)
#show heading: set text(font: sans)
#show heading.where(level: 1): it => block(above: 7mm, below: 3mm, sticky: true, text(size: 12pt, bold(it.body)))
#show heading.where(level: 2): it => block(above: 4.5mm, below: 2mm, sticky: true, text(size: 10pt, it.body))

#let emblem(file, side) = if file != none { align(side, box(width: 100%, height: 24mm, image(file, height: 100%, fit: "contain"))) }

#let cover(it) = {
  grid(columns: (1fr, 1fr), column-gutter: 10mm, rows: 24mm, emblem(it.mark, left), emblem(it.logo, right))
  v(2fr)
  set align(center)
  text(size: if chinese { 42pt } else { 34pt }, stroke: 0.7pt, tracking: if chinese { 0.3em } else { 0em }, it.title)
  if it.remark != "" { block(above: 8mm, text(font: sans, size: 12pt, it.remark)) }
  v(2.2fr)
  text(size: 14pt, grid(
    columns: (auto, 96mm),
    column-gutter: 4mm,
    inset: (top: 5mm, bottom: 1.8mm),
    align: (left + bottom, center + bottom),
    stroke: (x, _) => if x == 1 { (bottom: 0.6pt) },
    ..it.facts.map(((name, value)) => (text(font: sans, name), words(value))).flatten(),
  ))
  v(2fr)
  if it.code != none {
    let (file, caption) = it.code
    block(image(file, width: 30mm), below: 1mm)
    text(font: sans, size: 8.5pt, caption)
  }
  v(1fr)
  block(text(size: 18pt, bold(weight: 0.015em, words(it.lab))), below: 4mm)
  text(size: 10.5pt, words(it.address))
  v(6mm)
  pagebreak()
}

#let title(it) = {
  pagebreak(weak: true)
  set align(center)
  if it.above != "" { block(below: 3.5mm, text(font: sans, size: 13pt, words(it.above))) }
  block(above: 0mm, below: 7mm, text(size: 20pt, stroke: 0.4pt, tracking: if chinese { 0.3em } else { 0em }, it.text))
}

#let paragraph(it) = text(size: it.size * 1pt, block(spacing: 0.8em, sticky: it.sticky, runs(it.runs)))

#let numbered(it) = text(size: it.size * 1pt, enum(tight: false, spacing: if it.size > 10 { 1.5em } else { 0.8em }, ..it.entries.map(runs)))

#let seal = if data.seal != none { image(data.seal, width: 40mm, height: 40mm, fit: "contain") }

#let cell(it, fill: none) = table.cell(
  colspan: it.columns,
  rowspan: it.rows,
  breakable: it.long,
  ..if it.role == "opening" { (stroke: (bottom: none), inset: (x: 1.5mm, top: 4mm)) },
  ..if it.role == "closing" { (stroke: (top: none), inset: (left: 55%, top: if seal == none { 16mm } else { 36mm }, bottom: if seal == none { 6mm } else { 3mm })) },
  align: (if it.left { left } else { center }) + (if it.long { top } else { horizon }),
  fill: if it.role == "alert" { luma(222) } else { fill },
  if it.role == "label" { text(font: sans, runs(it.content)) }
  else if it.role == "alert" { bold(runs(it.content)) }
  else {
    runs(it.content)
    if it.role == "closing" { place(center + bottom, dy: -4.5mm, box(width: 40mm, height: 40mm, seal)) }
  },
)

#let ruled(it) = {
  set text(size: it.size * 1pt)
  set par(leading: if it.size < 10 { 0.35em } else { 0.55em })
  let head = it.head.map(each => cell(each + (role: "label"), fill: luma(242)))
  block(above: 2mm, below: 2mm, table(
    columns: it.widths.map(width => width * 1mm),
    inset: (x: 1.5mm, y: it.padding * 1mm),
    stroke: 0.45pt,
    ..if head != () { (table.header(..head),) },
    ..it.body.map(cell),
  ))
}

#let figures(it) = grid(
  columns: (1fr, 1fr),
  column-gutter: 6mm,
  row-gutter: 5mm,
  align: center,
  ..it.entries.map(each => grid.cell(breakable: false, {
    let size = (width: 100%, height: it.height * 1mm)
    block(below: 2mm, if each.file == none {
      rect(..size, stroke: (dash: "dashed", thickness: 0.5pt), align(horizon, each.instead))
    } else { image(each.file, ..size, fit: "contain") })
    text(size: 8.5pt, words(each.caption))
  })),
)

#let signatures(it) = block(above: 12mm, breakable: false, text(size: 10.5pt, grid(
  columns: (auto, 1fr) * it.entries.len(),
  column-gutter: (2mm, 6mm) * it.entries.len(),
  inset: (y: 1.5mm),
  align: center + bottom,
  stroke: (x, y) => if calc.odd(x) and y == 0 { (bottom: 0.5pt) },
  ..it.entries.map(((role, name, _)) => (text(font: sans, role), words(name))).flatten(),
  ..it.entries.map(((_, _, day)) => (none, text(size: 9pt, day))).flatten(),
)))

#let end(it) = block(above: 7mm, breakable: false, grid(
  columns: (1fr, auto, 1fr),
  column-gutter: 4mm,
  align: horizon,
  line(length: 100%, stroke: 0.5pt), text(font: sans, it.text), line(length: 100%, stroke: 0.5pt),
))

#let blocks(list) = for it in list {
  if it.kind == "table" { ruled(it) }
  else if it.kind == "group" { block(above: 4.5mm, breakable: false, blocks(it.blocks)) }
  else if it.kind == "heading" { heading(level: it.level, it.text) }
  else if it.kind == "page" { pagebreak(weak: true) }
  else if it.kind == "seal" { align(right, seal) }
  else if it.kind == "fill" { v(1fr) }
  else {
    (cover: cover, title: title, paragraph: paragraph, numbered: numbered, figures: figures, signatures: signatures, end: end)
      .at(it.kind)(it)
  }
}

#blocks(data.blocks)
