// The PDF briefing. pdf.py passes everything in as data.
#let facts = json(bytes(sys.inputs.facts))
#let (ink, quiet, sea) = (rgb("#14293d"), rgb("#4a5866"), rgb("#0a5aa6"))
#let options = range(facts.names.len())
#let few = options.len() <= 6
#let is-address = facts.link.starts-with("http")

#set document(title: facts.title)
#set text(font: "DejaVu Sans", size: 8.5pt, fill: ink)
#set page(paper: "a4", margin: (x: 17mm, top: 16mm, bottom: 18mm), footer: context text(7pt, quiet)[
  #facts.made_by
  #if not facts.reliable [ · *The fit is not reliable*]
  #if is-address [ · #link(facts.link, text(sea, underline[Open this comparison]))]
  #h(1fr) #counter(page).display("1 of 1", both: true)
])
#set table(stroke: (x, y) => (top: if y > 0 { 0.4pt + rgb("#d5dce3") }), inset: (x: 4pt, y: 3.5pt))
#show regex("−\\S+"): box // or a line could break after the minus, and a loss read as a gain
#show heading: set block(above: 14pt, below: 7pt)
#show heading: set text(11pt, sea)

#let name(at) = text(rgb(facts.colours.at(at)), strong(facts.names.at(at)))
#let figure-of(row, at) = {
  let shown = row.texts.at(at)
  if at in row.best { highlight(fill: rgb("#d9f0e7"), extent: 1.5pt, strong(shown)) } else { shown }
  if row.ranges.at(at) != "" { linebreak(); text(6.3pt, quiet, row.ranges.at(at)) }
}
#let charts(chosen) = grid(columns: (1fr, 1fr), gutter: 8pt, ..chosen.map(chart => block(breakable: false)[
  #strong(chart.title) #text(7pt, quiet, chart.unit)
  #v(-5pt)
  #image(bytes(chart.svg), format: "svg", width: 100%, alt: chart.title)
]))
#let chart-key = text(7pt, quiet)[Lines are middle futures#if facts.banded [, and bands hold 8 futures in 10].]

#text(17pt, strong(facts.title))
#v(-10pt)
#text(quiet, facts.subtitle)

#text(11pt, strong(facts.headline))

#block(width: 100%, inset: 7pt, radius: 3pt, fill: rgb(if facts.reliable { "#fff5df" } else { "#fdeae2" }), facts.verdict)
#list(..facts.points)

#let main = facts.table.filter(row => row.main)
#let described(at) = table.cell(
  colspan: 1 + main.len(), stroke: none, inset: (x: 4pt, top: 1.5pt, bottom: 3.5pt), text(7pt, facts.descriptions.at(at)),
)
#table(
  columns: (2.4fr, ..main.map(row => if row.kind == "money" { 1.6fr } else if row.ranges.any(r => r.len() > 11) { 1.3fr } else { 1fr })),
  align: (x, y) => (if x == 0 { left } else { right }) + if y == 0 { bottom } else { top },
  table.header([], ..main.map(row => text(7pt, quiet, row.label))),
  ..options.map(at => (
    name(at),
    ..main.map(row => figure-of(row, at)),
    ..if few { (described(at),) } else { () },
  )).flatten(),
)
#v(-4pt)
#text(7pt, quiet)[Each figure is the middle future, with the range of 8 futures in 10 under it. The best in each column is marked.]

#if few { charts(facts.charts.slice(0, 2)); chart-key }

#pagebreak()
#if not few [
  = The options
  #table(columns: (1fr, 2fr), ..options.map(at => (name(at), facts.descriptions.at(at))).flatten())
]

= Every measure
#for group in options.chunks(calc.ceil(options.len() / calc.ceil(options.len() / 6))) {
  block(breakable: false, table(
    columns: (1.9fr, ..group.map(_ => 1fr)),
    align: (x, y) => (if x == 0 { left } else { right }) + if y == 0 { bottom } else { top },
    table.header([], ..group.map(at => text(7pt, name(at)))),
    ..facts.table.map(row => (row.label, ..group.map(at => figure-of(row, at)))).flatten(),
  ))
}

#if facts.parts.len() > 0 [
  = Who gains and who loses
  #facts.parts_key
  #for group in options.chunks(4) {
    table(
      columns: (1.2fr, ..group.map(_ => 1fr)),
      align: (x, y) => (if x == 0 { left } else { right }) + if y == 0 { bottom } else { top },
      table.header([], ..group.map(at => text(7pt, name(at)))),
      ..facts.parts.map(((label, cells)) => (label, ..group.map(at => cells.at(at)))).flatten(),
    )
  }
]

#if facts.contests.len() > 0 [
  = Future by future
  Every option meets the same good and bad luck.
  #list(..facts.contests)
]

#let rest = if few { facts.charts.slice(2) } else { facts.charts }
#if rest.len() > 0 [
  = Year by year
  #charts(rest)
  #chart-key
]

= What this rests on
These are option A's inputs. Where another option assumes something else, its description says so.
#table(columns: (1fr, 1.7fr, auto), ..facts.inputs.map(((label, value, badge)) => (label, value, strong(badge))).flatten())

= Checks on the fit
#table(columns: (auto, 1fr), ..facts.checks.map(((verdict, words)) => (strong(verdict), words)).flatten())

#if facts.caveats.len() > 0 [
  = Bear in mind
  #list(..facts.caveats)
]
#if facts.credit != "" [
  = Source
  #facts.credit
]

= To get the same numbers
#let breakable = text(7pt, facts.link.clusters().join(h(0pt)))
#if is-address { link(facts.link, breakable) } else { text(7pt, facts.link) }
