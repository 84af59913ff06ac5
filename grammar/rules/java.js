// Valid Java, up to Java 25, that tree-sitter-java rejects or misreads.

const Java = require('tree-sitter-java/grammar');
const { replace, before, or, separated } = require('./edit');

const digits = digit => seq(digit, optional(seq(repeat(choice(digit, '_')), digit)));
const DECIMAL = digits(/[0-9]/);
const HEX = digits(/[0-9a-fA-F]/);
const LONG = optional(/[lL]/);
const FLOAT = /[fFdD]/;
const exponent = letter => seq(letter, optional(/[+-]/), DECIMAL);

// One above tree-sitter-java's precedence of the prefix operators.
const POSTFIX = 16;

const variableModifiers = $ => optional(alias($._variable_modifiers, $.modifiers));

module.exports = {
  // Tokens (JLS 3)

  // The categories of Character.isJavaIdentifierStart and isJavaIdentifierPart.
  identifier: _ =>
    /[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}\p{Cf}\x01-\x08\x0e-\x1b\x7f-\x9f]*/,

  line_comment: _ => /\/\/[^\r\n]*/,

  decimal_integer_literal: _ => token(seq(choice('0', /[1-9]([0-9_]*[0-9])?/), LONG)),
  hex_integer_literal: _ => token(seq(/0[xX]/, HEX, LONG)),
  octal_integer_literal: _ => token(seq(/0[0-7_]*[0-7]/, LONG)),
  binary_integer_literal: _ => token(seq(/0[bB]/, digits(/[01]/), LONG)),

  decimal_floating_point_literal: _ => token(choice(
    seq(choice(seq(DECIMAL, '.', optional(DECIMAL)), seq('.', DECIMAL)), optional(exponent(/[eE]/)), optional(FLOAT)),
    seq(DECIMAL, choice(FLOAT, seq(exponent(/[eE]/), optional(FLOAT)))),
  )),

  hex_floating_point_literal: _ => token(seq(
    /0[xX]/,
    choice(seq(HEX, optional('.')), seq(optional(HEX), '.', HEX)),
    exponent(/[pP]/),
    optional(FLOAT),
  )),

  // A string that is left open ends with its line.
  string_fragment: _ => token.immediate(prec(1, /[^"\\\r\n]+/)),

  // Text that looks like a comment is not one.
  _multiline_string_fragment: (_, previous) =>
    replace(previous, previous.members[0], token.immediate(prec(1, previous.members[0]))),

  // Expressions

  // `(a) - b` subtracts (JLS 15.16): a cast stands only where nothing else can be read.
  cast_expression: ($, previous) => prec.dynamic(-1, prec(previous.value, seq(
    '(', separated('&', field('type', $._type)), ')', field('value', $.expression),
  ))),

  // `-a++` is `-(a++)`.
  update_expression: ($, previous) => choice(
    prec(POSTFIX, seq($.expression, choice('++', '--'))),
    prec.left(previous.value, seq(choice('++', '--'), $.expression)),
  ),

  assignment_expression: ($, previous) => or(previous, $.array_access, $.parenthesized_expression),

  // In `case A -> b -> c` and `when (a) -> b -> c`, the first arrow is the switch rule's.
  lambda_expression: (_, previous) => prec(-1, previous),
  inferred_parameters: (_, previous) => prec.dynamic(-1, previous),
  switch_rule: ($, previous) =>
    or(previous, $.expression_statement, prec.dynamic(1, alias($._lambda_statement, $.expression_statement))),
  _lambda_statement: $ => prec(1, seq($.lambda_expression, ';')),

  method_reference: ($, previous) => or(previous, $.super, seq($.primary_expression, '.', $.super)),

  instanceof_expression: ($, previous) => before(previous, 'final', repeat($._annotation)),

  // Patterns

  // Only a pattern has a guard, so `when` needs no care as a name.
  switch_label: $ => choice(
    'default',
    seq('case', separated(',', $.expression), optional(seq(',', 'default'))),
    seq('case', separated(',', $.pattern), optional($.guard)),
  ),

  type_pattern: ($, previous) => seq(variableModifiers($), previous),
  record_pattern_component: ($, previous) => before(previous, $._unannotated_type, variableModifiers($)),

  // `case Empty()` is no call.
  record_pattern: ($, previous) => prec.dynamic(2, or(previous, $.generic_type, $.scoped_type_identifier)),

  // Statements

  // `yield (1);` is no call either, and `yield x;` no declaration.
  yield_statement: (_, previous) => prec.dynamic(2, previous),

  catch_type: ($, previous) => replace(previous, seq('|', $._unannotated_type), seq('|', $._type)),

  resource: ($, previous) => choice(previous, $.this),

  // Statements may come before `super(..)` (JLS 8.8.7).
  constructor_body: $ => seq(
    '{', repeat($.statement), optional(seq($.explicit_constructor_invocation, repeat($.statement))), '}',
  ),

  // Declarations

  import_declaration: ($, previous) => choice(previous, seq('import', 'module', $._name, ';')),

  // A module may be named `transitive`.
  requires_module_directive: ($, previous) => or(previous, $._name, $._transitive_name),
  _transitive_name: $ => choice(alias('transitive', $.identifier), alias($._transitive_scope, $.scoped_identifier)),
  _transitive_scope: $ => seq(field('scope', $._transitive_name), '.', field('name', $.identifier)),

  // Two tokens: `@ interface` declares an annotation, and `@interfaces` uses one.
  annotation_type_declaration: (_, previous) => replace(previous, '@interface', seq('@', 'interface')),

  annotation_type_body: ($, previous) => or(previous, $.enum_declaration, $.record_declaration),

  // With all modifiers allowed after a parenthesis, `(non-sealed)` would not subtract.
  _variable_modifiers: $ => repeat1(choice($._annotation, 'final')),
  formal_parameter: ($, previous) => replace(previous, optional($.modifiers), variableModifiers($)),

  // Annotations come before the dots. In `T[] @A ...`, `dimensions` would take `@A` for the start of more
  // brackets; sharing its repetition puts off the choice.
  spread_parameter: $ => seq(
    variableModifiers($),
    $._unannotated_type,
    choice(
      repeat($._annotation),
      seq(alias(Java.grammar.rules.dimensions.content, $.dimensions), repeat1($._annotation)),
    ),
    '...',
    $.variable_declarator,
  ),
};
