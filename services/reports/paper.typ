// The decision paper and the advice sheet. pdf.py passes in the blocks of paper.py as data.
#let facts = json(bytes(sys.inputs.facts))
#let (ink, quiet, sea) = (rgb("#14293d"), rgb("#4a5866"), rgb("#0a5aa6"))

#set document(title: facts.title)
#set text(font: facts.fonts, size: 8.5pt, fill: ink)
#let footer(words, counted) = context text(7pt, quiet)[
  #words.footer
  #if facts.link != "" [ · #link(facts.link, text(sea, underline(words.link_text)))]
  #h(1fr) #box(counter(page).display(counted, both: true))
]
#set page(paper: "a4", margin: (x: 17mm, top: 16mm, bottom: 18mm), footer: footer(facts, "1 of 1"))
// Only the first page is ever translated.
#let opening = facts.opening
#let in-its-language(body) = if opening == none { body } else {
  set text(lang: opening.language.split("-").first(), hyphenate: true)
  body
}
#set table(stroke: (x, y) => (top: if y > 0 { 0.4pt + rgb("#d5dce3") }), inset: (x: 0.45em, y: 0.42em))
#set par(spacing: 0.95em)
#show regex("−[\\S\u{a0}\u{202f}]+"): box // or a line could break after the minus, and a loss read as a gain
#show regex("[0-9][0-9,.\u{a0}\u{202f}]* t\\b"): box // nor between a figure and its tonnes
#show heading: set block(sticky: true, above: 1.25em, below: 0.6em)
#show heading: set text(0.92em, sea)

// A word that is wider than its column may break anywhere, or it would overprint the next.
#let long-word = regex("\\S{12,}")
#let wrapped(words, body) = if words.match(long-word) == none { body } else {
  layout(room => {
    show long-word: word => context if measure(word).width > room.width { word.text.clusters().join(h(0pt) + sym.zws) } else { word }
    body
  })
}

#let cell(each, small: 0.78em) = wrapped(each.text + " " + each.small, {
  if each.colour != "" { text(rgb(each.colour), strong(each.text)) }
  else if each.best { highlight(fill: rgb("#d9f0e7"), extent: 1.5pt, strong(each.text)) }
  else if each.is_bold { strong(each.text) }
  else { each.text }
  if each.small != "" { linebreak(); text(small, quiet, each.small) }
})

#let cells(row, count) = row.enumerate().map(((at, own)) => if at + 1 == row.len() and row.len() < count {
  table.cell(breakable: false, colspan: count - at, align: left, text(quiet, cell(own)))
} else { table.cell(breakable: false, cell(own)) })

#let set-block(each) = if each.kind == "table" {
  block(width: each.share * 100%, breakable: each.rows.len() > 7 or not each.figures, table(
    columns: each.widths.map(width => width * 1fr),
    align: (x, y) => (if x > 0 and each.figures and not (each.ends_in_words and x + 1 == each.widths.len()) { right } else { left }) + if y == 0 and each.headings.len() > 0 { bottom } else { top },
    ..if each.headings.len() > 0 { (table.header(..each.headings.map(head => text(0.84em, quiet, cell(head, small: 0.9em)))),) },
    ..each.rows.map(row => cells(row, each.widths.len())).flatten(),
  ))
} else if each.kind == "beside" {
  grid(columns: (1fr, 1fr), gutter: 6mm, set-block(each.left), set-block(each.right))
} else if each.kind == "charts" {
  grid(columns: (1fr,) * each.across, gutter: 3mm, align: bottom, ..each.charts.map(chart => block(breakable: false)[
    #strong(chart.title) #text(0.84em, quiet, chart.unit)
    #v(-5pt)
    #block(height: each.height * 1mm, if chart.svg != "" { image(bytes(chart.svg), format: "svg", width: 100%, alt: chart.title) })
  ]))
} else {
  let words = strong(each.label) + each.text.split("\n").join(linebreak())
  if each.link != "" { words = link(each.link, text(sea, underline(words))) }
  if each.text.contains(regex("\\S{30,}")) { words = wrapped(each.text, words) }
  if each.kind == "title" { block(below: 0.9em, text(1.9em, hyphenate: false, strong(words))) }
  else if each.kind == "heading" { heading(words) }
  else if each.kind == "lead" { block(text(1.12em, words)) }
  else if each.kind == "note" { block(text(0.84em, quiet, words)) }
  else if each.kind == "bullet" { list(words) }
  else if each.kind == "box" { block(width: 100%, inset: 0.8em, radius: 3pt, fill: rgb(each.fill), text(1.04em, words)) }
  else { block(words) }
}

#let (width, height) = (176mm, 263mm)
#let at(size, blocks) = block(width: width, text(size * 1pt, blocks.map(set-block).join()))
#let fits(size, blocks) = measure(at(size, blocks)).height < height
#let largest(sizes, blocks) = sizes.find(size => size == sizes.last() or fits(size, blocks))

#if "drafts" in facts {
  // Nothing is set. For each page, it tells which draft is the first to fit, and in what type.
  show: in-its-language
  context [#metadata(facts.drafts.map(drafts => {
    let first = drafts.position(blocks => blocks == drafts.last() or fits(facts.least_size, blocks))
    (first, largest(facts.sizes, drafts.at(first)))
  })) <fitted>]
} else if facts.type_size != none {
  at(facts.type_size, facts.first_page)
  pagebreak()
  at(facts.type_size, facts.rest)
} else {
  // The first page stands alone, so it takes the largest type at which it fits.
  in-its-language({
    set page(footer: footer(opening, "1 / 1")) if opening != none
    context at(largest(facts.sizes, facts.first_page), facts.first_page)
  })
  pagebreak(weak: true)
  facts.rest.map(set-block).join()
}
