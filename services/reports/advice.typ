// One page that records a year's advice. pdf.py passes everything in as data.
#let facts = json(bytes(sys.inputs.facts))
#let (ink, quiet, sea) = (rgb("#14293d"), rgb("#4a5866"), rgb("#0a5aa6"))
#let exceptional = facts.checks.any(check => check.verdict == "failure")

#set document(title: facts.title)
#set text(font: facts.fonts, size: 9pt, fill: ink)
#set page(paper: "a4", margin: 17mm, footer: text(7pt, quiet, facts.made_by))
#set table(stroke: (x, y) => (top: if y > 0 { 0.4pt + rgb("#d5dce3") }), inset: (x: 0pt, y: 4pt))
#show heading: set block(above: 16pt, below: 7pt)
#show heading: set text(11pt, sea)
#let rows(pairs) = table(columns: (1fr, auto), column-gutter: 8pt, align: (left, right), ..pairs.flatten())

#text(17pt, strong(facts.title))
#v(-8pt)
#text(quiet, facts.standing)

#block(width: 100%, inset: 9pt, radius: 3pt, fill: rgb(if exceptional { "#fdeae2" } else { "#e8f1fa" }), text(12pt, strong(facts.headline)))

= How it is worked out
#grid(columns: (1fr, 1fr), gutter: 14pt, rows(facts.steps), image(bytes(facts.svg), format: "svg", width: 100%, alt: "The rule"))

#if facts.index != none [
  = The index that it read
  #facts.index.about
  // Turned on its side, to keep the record on one page.
  #let lines = array.zip(facts.index.headings, ..facts.index.rows)
  #table(columns: (auto, ..facts.index.rows.map(_ => 1fr)), align: (x, y) => if x == 0 { left } else { right }, ..lines.flatten())
]

= Are the new data what was expected?
#list(..facts.checks.map(check => [#strong(if check.verdict == "pass" [As expected.] else if check.verdict == "warning" [Note.] else [Exceptional.]) #check.sentence #check.remedy]))
#facts.untried

= The rule
#facts.decision #facts.about
#block(width: 60%, rows(facts.settings))

#text(8pt, quiet, facts.provisos.join(" "))
