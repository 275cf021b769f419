# MATLAB, within what GNU Octave also runs. An index set becomes an operation on ranges wherever it can.
main: README.md
index_base: 1

names:
  longest: 58
  reserved:
    [break, case, catch, classdef, continue, do, else, elseif, end, end_try_catch, end_unwind_protect, endarguments,
     endclassdef, endenumeration, endevents, endfor, endfunction, endif, endmethods, endparfor, endproperties, endspmd,
     endswitch, endwhile, for, function, global, if, otherwise, parfor, persistent, return, spmd, switch, try, until,
     unwind_protect, unwind_protect_cleanup, while]

escapes:
  text: {}
  comment: {}
  string:
    form: "'@1'"
    form_with_controls: "['@1']"
    replace: {"'": "''"}
    control: "', char(@code), '"
  markdown:
    replace: {'\': '\\', "`": '\`', "*": '\*', "_": '\_', "<": '\<', "[": '\[', "#": '\#', "|": '\|', "~": '\~'}

literals:
  "true": "true"
  "false": "false"
  infinity: Inf
  not_a_number: NaN

# There is no `if`, so a choice becomes a statement.
operators:
  table_separator: "; "
  or: {form: "@1 || @2", level: 2, operands: [4, 4], chains: true}
  and: {form: "@1 && @2", level: 3, operands: [4, 4], chains: true}
  or_on_new_line: {form: "@1 || ...\n        @2", level: 2, operands: [4, 4], chains: true}
  and_on_new_line: {form: "@1 && ...\n        @2", level: 3, operands: [4, 4], chains: true}
  equal: {form: "@1 == @2", level: 5, operands: [6, 6]}
  not_equal: {form: "@1 ~= @2", level: 5, operands: [6, 6]}
  less: {form: "@1 < @2", level: 5, operands: [6, 6]}
  less_equal: {form: "@1 <= @2", level: 5, operands: [6, 6]}
  greater: {form: "@1 > @2", level: 5, operands: [6, 6]}
  greater_equal: {form: "@1 >= @2", level: 5, operands: [6, 6]}
  add: {form: "@1 + @2", level: 6, operands: [6, 7]}
  subtract: {form: "@1 - @2", level: 6, operands: [6, 7]}
  multiply: {form: "@1 * @2", level: 7, operands: [7, 8]}
  divide: {form: "@1 / @2", level: 7, operands: [7, 8]}
  negate: {form: "-@1", level: 8, operands: [9]}
  not: {form: "~@1", level: 8, operands: [10]}
  whole_power: {form: "@1^@2", level: 9, operands: [10, 10]}
  checked_divide: {form: "weir.checked(@1 / @2)", operands: [7, 8]}
  power: {form: "weir.checked(@1 .^ @2)", operands: [10, 10]}
  sqrt: weir.checked(sqrt(@1))
  log: weir.checked(log(@1))
  log10: weir.checked(log10(@1))
  asin: weir.checked(asin(@1))
  acos: weir.checked(acos(@1))
  abs: abs(@1)
  sign: sign(@1)
  sin: sin(@1)
  cos: cos(@1)
  tan: tan(@1)
  atan: atan(@1)
  atan2: atan2(@1, @2)
  sinh: sinh(@1)
  cosh: cosh(@1)
  tanh: tanh(@1)
  exp: exp(@1)
  floor: floor(@1)
  ceil: ceil(@1)
  truncate: fix(@1)
  min: min(@1, @2)
  max: max(@1, @2)
  subscript: weir.subscript(@1, @2)
  select: weir.choose(@1, @2)
  concatenate: horzcat(@1, @2)
  format: sprintf(@2, @1)
  compare: weir.compare(@1, @2)
  call: fn_@name(sys@more)
  # The services count from 0.
  held_less: sys.less(@1, @2, @3, @4, false)
  held_less_equal: sys.less(@1, @2, @3, @4, true)
  held_greater: sys.less(@1, @3, @2, @4, false)
  held_greater_equal: sys.less(@1, @3, @2, @4, true)
  held_floor: sys.rounded(@1, @2, @3, @@floor)
  held_ceil: sys.rounded(@1, @2, @3, @@ceil)
  held_truncate: sys.rounded(@1, @2, @3, @@fix)
  delayed: sys.delayed(@1, @2, [])
  short_delayed: sys.delayed(@1, @2, @3)

elementwise:
  slice: "@first:@last"
  strided_slice: "@first:@step:@last"
  table: sys.model.tables.@name
  multiply: {form: "@1 .* @2", level: 7, operands: [7, 8]}
  divide: {form: "@1 ./ @2", level: 7, operands: [7, 8]}
  whole_power: {form: "@1.^@2", level: 9, operands: [10, 10]}
  add: same
  subtract: same
  negate: same
  power: same
  abs: same
  sign: same
  sqrt: same
  sin: same
  cos: same
  tan: same
  asin: same
  acos: same
  atan: same
  atan2: same
  sinh: same
  cosh: same
  tanh: same
  exp: same
  log: same
  log10: same
  floor: same
  ceil: same
  truncate: same
  min: same
  max: same

references:
  variable: v.@name
  variable_element: v.@name(@index)
  variable_text_element: v.@name{@index}
  pre: sys.pre.@name
  pre_element: sys.pre.@name(@index)
  pre_text_element: sys.pre.@name{@index}
  local: "@name"
  local_element: "@name(@index)"
  local_text_element: "@name{@index}"
  result: "@name{@index}"
  table: sys.model.tables.@name(@index)
  counter: k
  time: sys.time
  instant_passed: sys.is_instant_passed
  terminal: sys.is_terminal
  homotopy: sys.homotopy
  sample: sys.is_sample_due(@index)
  choice: sys.state_choices(@index)
  state: states(@index)
  derivative: derivatives(@index)
  driver: drivers(@index)
  instant: instants(@index)
  sample_start: starts(@index)
  sample_interval: intervals(@index)
  delay_input: inputs(@index)
  delay_time: delays(@index)
  delay_limit: limits(@index)
  constraint: jacobian(@index)
  candidate: candidates(@index)
  unknown: unknowns(@index)
  residual: residuals(@index)
  guess: guess(@index)

statements:
  comment: "% @1"
  nothing: "% There is nothing to do."
  assign: "@1 = @2;"
  let: "@name = @1;"
  let_results: "@name = @1;"
  declare: "@name = @zero;"
  declare_array: "@name = zeros(@size, 1);"
  declare_text_array: "@name = repmat({''}, @size, 1);"
  if: "if @1\n    @body"
  else_if: "elseif @1\n    @body"
  else: "else\n    @body"
  end_if: end
  for: "for k = @first:@last\n    @body\nend"
  while: "while @1\n    @body\nend"
  break: break
  attempt: "try\n    @body\ncatch\n    @handler\nend"
  call: "@1;"
  return: return
  return_result: "result = @1;\nreturn"
  return_results: "result = {@1};\nreturn"
  solve: v = solve_loop_@number(v, sys);
  settle: v = settle_loop_@number(v, sys);
  fault: error('weir:fault', '%s', @1);
  fail: sys.record('failure', @passing, @1, 0);
  warn: sys.record('warning', @passing, @1, @site);
  terminate: sys.record('terminate', @passing, @1, 0);
  reinit: sys.record('reinit', true, @1, @index); % @name

externals:
  ModelicaInternal_print: sys.print_line(@1, @2);
  ModelicaError: error('weir:fault', '%s', @1);

controller:
  references.variable: sys.@group.@name
  references.variable_element: sys.@group.@name(@index)
  references.variable_text_element: sys.@group.@name{@index}
  references.sample_start: sys.first_scan
  references.sample_interval: sys.period
  references.table: sys.tables.@name(@index)
  elementwise.table: sys.tables.@name
  statements.fail: error('weir:fault', '%s', @1);
  statements.warn: warning('weir:chart', '%s', @1);
  externals.ModelicaInternal_print: disp(@1);
