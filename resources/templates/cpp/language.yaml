# C++17. A model becomes a CMake project on SUNDIALS, and a chart alone a controller class that needs nothing.
main: README.md
files:
  - {from: common}
  - {from: model, unless: controller}
  - {from: controller, if: controller}
index_base: 0

names:
  longest: 80
  reserved:
    [alignas, alignof, and, and_eq, asm, auto, bitand, bitor, bool, break, case, catch, char, char8_t, char16_t,
     char32_t, class, compl, concept, const, consteval, constexpr, constinit, const_cast, continue, co_await, co_return,
     co_yield, decltype, default, delete, do, double, dynamic_cast, else, enum, explicit, export, extern, "false", float,
     for, friend, goto, if, inline, int, long, mutable, namespace, new, noexcept, not, not_eq, nullptr, operator, or,
     or_eq, private, protected, public, register, reinterpret_cast, requires, return, short, signed, sizeof, static,
     static_assert, static_cast, struct, switch, template, this, thread_local, throw, "true", try, typedef, typeid,
     typename, typeof, union, unsigned, using, virtual, void, volatile, wchar_t, while, xor, xor_eq,
     # What the templates declare.
     std, weir, models, Integer, Text, Variables, Parameters, Inputs, Outputs, Internal, Memory,
     # Macros of the standard headers.
     assert, errno, i386, linux, math_errhandling, offsetof, sched_priority, stderr, stdin, stdout, unix, L_ctermid,
     L_cuserid, L_tmpnam, P_tmpdir, M_E, M_El, M_PIl, BIG_ENDIAN, BUFSIZ, BYTE_ORDER, CSIGNAL, DOMAIN, INFINITY,
     LITTLE_ENDIAN, MAXFLOAT, NAN, NFDBITS, "NULL", OVERFLOW, PDP_ENDIAN, UNDERFLOW, WCONTINUED, WEOF, WEXITED, WNOHANG,
     WNOWAIT, WSTOPPED, WUNTRACED, ADJ_*, ATOMIC_*, CLOCK*, CLONE_*, CPU_*, E2B*, EAC*, EAD*, EAF*, EAG*, EAL*, EBA*,
     EBF*, EBU*, ECA*, ECH*, ECO*, EDE*, EDO*, EDQ*, EEX*, EFA*, EFB*, EHO*, EHW*, EID*, EIL*, EIN*, EIO*, EIS*, EKE*,
     EL2*, EL3*, ELI*, ELN*, ELO*, EME*, EMFI*, EML*, EMS*, EMU*, ENA*, ENE*, ENF*, ENO*, ENX*, EOF*, EOP*, EOV*, EOW*,
     EPE*, EPF*, EPI*, EPR*, ERA*, ERE*, ERF*, ERO*, ESH*, ESO*, ESP*, ESR*, EST*, ETI*, ETO*, ETX*, EUC*, EUN*, EUS*,
     EWO*, EXD*, EXF*, EXIT_*, FD_*, FILENAME_*, FOPEN_*, FP_*, HUGE*, INT8*, INT16*, INT32*, INT64*, INTMAX*, INTPTR*,
     INT_*, LC_*, M_1_*, M_2_*, M_LN*, M_LOG*, M_PI*, M_SQRT*, MATH_*, MB_*, MOD_*, PTHREAD_*, PTRDIFF_*, RAND_*,
     RENAME_*, SCHED_*, SEEK_*, SIG_*, SIZE_*, SNAN*, STA_*, TIMER_*, TIME_*, TMP_*, UINT*, WCHAR_*, WINT_*]

escapes:
  # A backslash at the end of a comment would carry it over the next line, and so would the trigraph for one.
  text: &comment
    replace: {"??/": "?? /", "\u202A": "", "\u202B": "", "\u202D": "", "\u202E": "", "\u2066": "", "\u2067": "", "\u2068": ""}
    ending: {'\': '\ .'}
  comment: *comment
  string:
    form: '"@1"'
    replace: {'\': '\\', '"': '\"', "?": '\?', "\n": '\n', "\t": '\t', "\u202A": '\u202A', "\u202B": '\u202B',
              "\u202D": '\u202D', "\u202E": '\u202E', "\u2066": '\u2066', "\u2067": '\u2067', "\u2068": '\u2068'}
    control: '\@octal'
  markdown:
    replace: {'\': '\\', "`": '\`', "*": '\*', "_": '\_', "<": '\<', "[": '\[', "#": '\#', "|": '\|', "~": '\~'}

types: {real: double, integer: Integer, boolean: bool, string: Text}

literals:
  "true": "true"
  "false": "false"
  whole_real: "@1.0"
  infinity: HUGE_VAL
  not_a_number: std::nan("")

operators:
  if: {form: "@1 ? @2 : @3", level: 1, operands: [2, 2, 1]}
  or: {form: "@1 || @2", level: 2, operands: [4, 4], chains: true}
  and: {form: "@1 && @2", level: 3, operands: [4, 4], chains: true}
  or_on_new_line: {form: "@1 ||\n        @2", level: 2, operands: [4, 4], chains: true}
  and_on_new_line: {form: "@1 &&\n        @2", level: 3, operands: [4, 4], chains: true}
  equal: {form: "@1 == @2", level: 5, operands: [8, 8]}
  not_equal: {form: "@1 != @2", level: 5, operands: [8, 8]}
  less: {form: "@1 < @2", level: 6, operands: [8, 8]}
  less_equal: {form: "@1 <= @2", level: 6, operands: [8, 8]}
  greater: {form: "@1 > @2", level: 6, operands: [8, 8]}
  greater_equal: {form: "@1 >= @2", level: 6, operands: [8, 8]}
  # Compilers warn of !a == b, so a negation counts as looser than a comparison's operands.
  not: {form: "!@1", level: 7, operands: [11]}
  add: {form: "@1 + @2", level: 8, operands: [8, 9]}
  subtract: {form: "@1 - @2", level: 8, operands: [8, 9]}
  multiply: {form: "@1 * @2", level: 9, operands: [9, 10]}
  divide: {form: "@1 / @2", level: 9, operands: [9, 10]}
  negate: {form: "-@1", level: 10, operands: [11]}
  checked_divide: divide(@1, @2)
  square: square(@1)
  power: real_pow(@1, @2)
  sqrt: real_sqrt(@1)
  log: real_log(@1)
  log10: real_log10(@1)
  asin: real_asin(@1)
  acos: real_acos(@1)
  abs: std::abs(@1)
  sign: sign(@1)
  sin: std::sin(@1)
  cos: std::cos(@1)
  tan: std::tan(@1)
  atan: std::atan(@1)
  atan2: std::atan2(@1, @2)
  sinh: std::sinh(@1)
  cosh: std::cosh(@1)
  tanh: std::tanh(@1)
  exp: std::exp(@1)
  floor: std::floor(@1)
  ceil: std::ceil(@1)
  truncate: std::trunc(@1)
  min: min(@1, @2)
  max: max(@1, @2)
  to_real: static_cast<double>(@1)
  to_integer: to_integer(@1)
  to_boolean: {form: "@1 != 0", level: 5, operands: [8]}
  subscript: subscript(@1, @2)
  select: choose<@type>(@1, {@2})
  concatenate: concatenate(@1, @2)
  format: format(@1, @2)
  compare: compare(@1, @2)
  call: fn_@name(@1)
  held_less: crossings.less(@1, @2, @3, @4)
  held_less_equal: crossings.less_equal(@1, @2, @3, @4)
  held_greater: crossings.greater(@1, @2, @3, @4)
  held_greater_equal: crossings.greater_equal(@1, @2, @3, @4)
  held_floor: crossings.floor(@1, @2, @3)
  held_ceil: crossings.ceil(@1, @2, @3)
  held_truncate: crossings.truncate(@1, @2, @3)
  delayed: delayed(@1, @2)
  short_delayed: delayed(@1, @2, @3)

references:
  variable: v.@name
  variable_element: v.@name[@index]
  pre: pre.@name
  pre_element: pre.@name[@index]
  local: "@name"
  local_element: "@name[@index]"
  result: std::get<@index>(@name)
  table: tables::@name[@index]
  counter: i
  time: time
  instant_passed: is_instant_passed
  terminal: is_terminal
  homotopy: homotopy
  sample: is_sample_due[@index]
  choice: state_choices[@index]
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
  comment: // @1
  nothing: // There is nothing to do.
  assign: "@1 = @2;"
  let: const @type @name = @1;
  let_results: const auto @name = @1;
  declare_temporary: "@type @name{};"
  declare: "@unread@type @name{};"
  declare_array: "@unread@type @name[@size]{};"
  unread: "[[maybe_unused]] "
  if: "if (@1) {\n    @body"
  else_if: "} else if (@1) {\n    @body"
  else: "} else {\n    @body"
  end_if: "}"
  for: "for (Integer i = @first; i < @end; ++i) {\n    @body\n}"
  while: "while (@1) {\n    @body\n}"
  break: break;
  attempt: "try {\n    @body\n} catch (const weir::Fault&) {\n    @handler\n}"
  call: "@1;"
  return: return;
  return_result: return @1;
  return_results: return {@1};
  solve: solve_loop_@number();
  settle: settle_loop_@number();
  fault: throw weir::Fault(@1);
  fail: fail(@1, @passing);
  warn: warn(@site, @1, @passing);
  terminate: terminate(@1, @passing);
  reinit: reinit(@index, @1); // @name

externals:
  ModelicaInternal_print: print(@1, @2);
  ModelicaError: throw weir::Fault(@1);

# A controller throws nothing: it keeps its first fault for the caller to see.
controller:
  references.variable: "@group.@name"
  references.variable_element: "@group.@name[@index]"
  references.time: time_
  references.sample_start: first_scan_
  references.sample_interval: period_
  references.table: "table_@name[@index]"
  operators.checked_divide: {form: "checked(static_cast<double>(@1) / @2)", operands: [0, 10]}
  operators.power: checked(std::pow(@1, @2))
  operators.sqrt: checked(std::sqrt(@1))
  operators.log: checked(std::log(@1))
  operators.log10: checked(std::log10(@1))
  operators.asin: checked(std::asin(@1))
  operators.acos: checked(std::acos(@1))
  statements.attempt: "{\n    const bool had_failed = has_failed_;\n    @body\n    has_failed_ = had_failed;\n}"
  statements.fault: fail(@1);
  statements.fail: fail(@1);
  statements.warn: report(Message::warning, @1);
  externals.ModelicaError: fail(@1);
  externals.ModelicaInternal_print: report(Message::line, @1);
