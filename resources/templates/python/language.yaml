# Python 3 with NumPy and SciPy. An index set becomes an operation on slices wherever it can.
main: README.md
executable: [simulate.py]
index_base: 0

names:
  longest: 80
  reserved:
    ["False", "None", "True", and, as, assert, async, await, break, class, continue, def, del, elif, else, except,
     finally, for, from, global, if, import, in, is, lambda, nonlocal, not, or, pass, raise, return, try, while, with,
     yield]

escapes:
  text: {}
  comment: {}
  string:
    form: '"@1"'
    replace: {'\': '\\', '"': '\"', "\n": '\n', "\t": '\t'}
    control: '\x@hex'
  docstring:
    replace: {'\': '\\', '"': '\"'}
  markdown:
    replace: {'\': '\\', "`": '\`', "*": '\*', "_": '\_', "<": '\<', "[": '\[', "#": '\#', "|": '\|', "~": '\~'}

types: {real: float, integer: int, boolean: bool, string: str}

literals:
  "true": "True"
  "false": "False"
  whole_real: "@1.0"
  infinity: np.inf
  not_a_number: np.nan

operators:
  if: {form: "@2 if @1 else @3", level: 1, operands: [2, 2, 1]}
  or: {form: "@1 or @2", level: 2, operands: [4, 4], chains: true}
  and: {form: "@1 and @2", level: 3, operands: [4, 4], chains: true}
  or_on_new_line: {form: "@1 or \\\n        @2", level: 2, operands: [4, 4], chains: true}
  and_on_new_line: {form: "@1 and \\\n        @2", level: 3, operands: [4, 4], chains: true}
  not: {form: "not @1", level: 4, operands: [6]}
  equal: {form: "@1 == @2", level: 5, operands: [6, 6]}
  not_equal: {form: "@1 != @2", level: 5, operands: [6, 6]}
  less: {form: "@1 < @2", level: 5, operands: [6, 6]}
  less_equal: {form: "@1 <= @2", level: 5, operands: [6, 6]}
  greater: {form: "@1 > @2", level: 5, operands: [6, 6]}
  greater_equal: {form: "@1 >= @2", level: 5, operands: [6, 6]}
  add: {form: "@1 + @2", level: 6, operands: [6, 7]}
  subtract: {form: "@1 - @2", level: 6, operands: [6, 7]}
  multiply: {form: "@1 * @2", level: 7, operands: [7, 8]}
  divide: {form: "@1 / @2", level: 7, operands: [7, 8]}
  negate: {form: "-@1", level: 8, operands: [9]}
  whole_power: {form: "@1 ** @2", level: 9, operands: [10, 10]}
  power: np.float_power(@1, @2)
  abs: abs(@1)
  sign: np.sign(@1)
  sqrt: np.sqrt(@1)
  sin: np.sin(@1)
  cos: np.cos(@1)
  tan: np.tan(@1)
  asin: np.arcsin(@1)
  acos: np.arccos(@1)
  atan: np.arctan(@1)
  atan2: np.arctan2(@1, @2)
  sinh: np.sinh(@1)
  cosh: np.cosh(@1)
  tanh: np.tanh(@1)
  exp: np.exp(@1)
  log: np.log(@1)
  log10: np.log10(@1)
  floor: np.floor(@1)
  ceil: np.ceil(@1)
  truncate: np.trunc(@1)
  min: min(@1, @2)
  max: max(@1, @2)
  to_integer: weir.integer(@1)
  to_boolean: bool(@1)
  subscript: weir.subscript(@1, @2)
  select: {form: "[@2][@1 - 1]", operands: [6]}
  concatenate: {form: "@1 + @2", level: 6, operands: [6, 7]}
  format: {form: "@2 % @1", level: 7, operands: [8, 7]}
  compare: weir.compare(@1, @2)
  call: self.fn_@name(@1)
  held_less: self.crossings.less(@1, @2, @3, @4)
  held_less_equal: self.crossings.less_equal(@1, @2, @3, @4)
  held_greater: self.crossings.greater(@1, @2, @3, @4)
  held_greater_equal: self.crossings.greater_equal(@1, @2, @3, @4)
  held_floor: self.crossings.floor(@1, @2, @3)
  held_ceil: self.crossings.ceil(@1, @2, @3)
  held_truncate: self.crossings.truncate(@1, @2, @3)
  delayed: self.delayed(@1, @2)
  short_delayed: self.delayed(@1, @2, @3)

elementwise:
  slice: "@first:@end"
  strided_slice: "@first:@end:@step"
  table: tables.@name
  min: np.minimum(@1, @2)
  max: np.maximum(@1, @2)
  add: same
  subtract: same
  multiply: same
  divide: same
  negate: same
  whole_power: same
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

references:
  variable: v.@name
  variable_element: v.@name[@index]
  pre: self.pre.@name
  pre_element: self.pre.@name[@index]
  local: "@name"
  local_element: "@name[@index]"
  result: "@name[@index]"
  table: tables.@name[@index]
  counter: i
  time: self.time
  instant_passed: self.is_instant_passed
  terminal: self.is_terminal
  homotopy: self.homotopy
  sample: self.is_sample_due[@index]
  choice: self.state_choices[@index]
  state: states[@index]
  derivative: derivatives[@index]
  driver: drivers[@index]
  instant: instants[@index]
  sample_start: starts[@index]
  sample_interval: intervals[@index]
  delay_input: inputs[@index]
  delay_time: delays[@index]
  delay_limit: limits[@index]
  constraint: jacobian[@index]
  candidate: candidates[@index]
  unknown: unknowns[@index]
  residual: residuals[@index]
  guess: guess[@index]

statements:
  comment: "# @1"
  nothing: pass
  assign: "@1 = @2"
  let: "@name = @1"
  let_results: "@name = @1"
  declare: "@name = @zero"
  declare_array: "@name = [@zero] * @size"
  if: "if @1:\n    @body"
  else_if: "elif @1:\n    @body"
  else: "else:\n    @body"
  end_if: ""
  for: "for i in range(@first, @end):\n    @body"
  while: "while @1:\n    @body"
  break: break
  attempt: "try:\n    @body\nexcept ArithmeticError:\n    @handler"
  call: "@1"
  return: return
  return_result: return @1
  return_results: return @1
  solve: self.solve_loop_@number()
  settle: self.settle_loop_@number()
  fault: raise weir.Fault(@1)
  fail: self.fail(@1, is_passing=@passing)
  warn: self.warn(@site, @1, is_passing=@passing)
  terminate: self.terminate(@1, is_passing=@passing)
  reinit: "self.reinit(@index, @1)  # @name"

externals:
  ModelicaInternal_print: self.print(@1, @2)
  ModelicaError: raise weir.Fault(@1)

controller:
  references.variable: self.@group.@name
  references.variable_element: self.@group.@name[@index]
  references.sample_start: self.first_scan
  references.sample_interval: self.period
  references.table: table_@name[@index]
  elementwise.table: table_@name
  statements.fail: raise weir.Fault(@1)
  statements.warn: warnings.warn(@1)
  externals.ModelicaInternal_print: print(@1)
