index_base: 1
names: {reserved: [print]}
escapes:
  string: {form: '"@1"', replace: {'"': '\"'}, control: '\@octal'}
operators:
  add: {form: "@1+@2", level: 1, operands: [1, 2]}
  subtract: {form: "@1-@2", level: 1, operands: [1, 3]}
  multiply: {form: "@1*@2", level: 2, operands: [2, 3]}
  negate: {form: "-@1", level: 1, operands: [3]}
  power: {form: "@1^@2", level: 3, operands: [4, 4]}
references:
  variable: "@name"
  state: s[@index]
  derivative: d[@index]
  unknown: z[@index]
  residual: r[@index]
statements:
  assign: "@1 = @2"
  solve: solve@number()
