# A report for pdflatex. It uses only the fonts and packages that every TeX installation has.
main: report.tex
delimiters: ["<<", ">>"]

escapes:
  text:
    replace:
      '\': '\ensuremath{\backslash}'
      "{": '\ensuremath{\{}'
      "}": '\ensuremath{\}}'
      "[": "{[}"
      "]": "{]}"
      "$": '\dollar{}'
      "&": '\&'
      "#": '\#'
      "%": '\%'
      "_": '\textunderscore\allowbreak{}'
      "^": '\textasciicircum{}'
      "~": '\textasciitilde{}'
      "<": '\ensuremath{<}'
      ">": '\ensuremath{>}'
      "|": '\ensuremath{|}'
      '"': '\quotemark{}'
      "`": '{`}'
      "--": '-{}-{}'
      "\n\n": '\gap{}'
  # In a narrow column a name may break after each dot.
  name: &name
    replace: &dotted
      '\': '\ensuremath{\backslash}'
      "{": '\ensuremath{\{}'
      "}": '\ensuremath{\}}'
      "[": "{[}"
      "]": "{]}"
      "$": '\dollar{}'
      "&": '\&'
      "#": '\#'
      "%": '\%'
      "_": '\textunderscore\allowbreak{}'
      "^": '\textasciicircum{}'
      "~": '\textasciitilde{}'
      "<": '\ensuremath{<}'
      ">": '\ensuremath{>}'
      "|": '\ensuremath{|}'
      '"': '\quotemark{}'
      "`": '{`}'
      "--": '-{}-{}'
      ".": '.\allowbreak{}'
  symbol: *name
  string: {replace: *dotted, form: '\text{``@1''''}'}
  # In a typewriter font each of these has the place of its ASCII code.
  code:
    replace:
      '\': '\char92{}'
      "{": '\char123{}'
      "}": '\char125{}'
      "$": '\char36{}'
      "&": '\char38{}'
      "#": '\char35{}'
      "%": '\char37{}'
      "_": '\char95{}'
      "^": '\char94{}'
      "~": '\char126{}'
      "`": '{`}'
      " ": '\ '
      "\r": ""
      "\n": "\\newline\\mbox{}%\n"
  unit:
    replace:
      '\': '\ensuremath{\backslash}'
      "{": '\ensuremath{\{}'
      "}": '\ensuremath{\}}'
      "[": "{[}"
      "]": "{]}"
      "$": '\dollar{}'
      "&": '\&'
      "#": '\#'
      "%": '\%'
      "_": '\textunderscore{}'
      "^": ""
      "~": '\textasciitilde{}'
      "<": '\ensuremath{<}'
      ">": '\ensuremath{>}'
      "|": '\ensuremath{|}'
      '"': '\quotemark{}'
      ".": '$\cdot$'
      "2": "${}^2$"
      "3": "${}^3$"
      "4": "${}^4$"
      "-1": "${}^{-1}$"
      "-2": "${}^{-2}$"
      "-3": "${}^{-3}$"
      degC: '${}^\circ$C'
      Ohm: '$\Omega$'

literals:
  "true": '\mathrm{true}'
  "false": '\mathrm{false}'
  infinity: '\infty'
  not_a_number: '\mathrm{NaN}'
  scientific: {form: '@1 \cdot 10^{@2}', level: 7}
  ellipsis: '\dots'

references:
  symbol: '\var{@1}'

operators:
  brackets: '\group{@1}'
  function: '\operatorname{\textup{@name}}\group{@1}'
  time: '\mathrm{time}'
  initial: '\mathrm{initial}()'
  der: {form: '\rate{@1}', level: 9, operands: [100]}
  pre: '\operatorname{pre}(@1)'
  if: {form: '\either{@1}{@2}{@3}', level: 1}
  or: {form: '@1 \lor @2', level: 2, operands: [4, 4], chains: true}
  and: {form: '@1 \land @2', level: 3, operands: [4, 4], chains: true}
  not: {form: '\lnot @1', level: 4, operands: [9]}
  equal: {form: "@1 = @2", level: 5, operands: [6, 6]}
  not_equal: {form: '@1 \neq @2', level: 5, operands: [6, 6]}
  less: {form: "@1 < @2", level: 5, operands: [6, 6]}
  less_equal: {form: '@1 \leq @2', level: 5, operands: [6, 6]}
  greater: {form: "@1 > @2", level: 5, operands: [6, 6]}
  greater_equal: {form: '@1 \geq @2', level: 5, operands: [6, 6]}
  add: {form: "@1 + @2", level: 6, operands: [6, 7]}
  subtract: {form: "@1 - @2", level: 6, operands: [6, 7]}
  negate: {form: "-@1", level: 6, operands: [7]}
  multiply: {form: '@1 \cdot @2', level: 7, operands: [7, 7]}
  divide: {form: '\fit{\frac{@1}{@2}}', level: 8}
  power: {form: "{@1}^{@2}", level: 9, operands: [10]}
  sqrt: '\fit{\sqrt{@1}}'
  abs: '\fit{\left\lvert @1 \right\rvert}'
  floor: '\fit{\left\lfloor @1 \right\rfloor}'
  ceil: '\fit{\left\lceil @1 \right\rceil}'
  log: '\ln\group{@1}'
  log10: '\log_{10}\group{@1}'
