// Graft's grammar: tree-sitter-java's, first mended, then extended. `./generate` turns it into src/.

const Java = require('tree-sitter-java/grammar');
const { rewrite, is } = require('./rules/edit');

const LAYERS = [require('./rules/java'), require('./rules/graft')];

// The lexer takes a word for a keyword only where the parser can use that keyword. These are the words for which
// a name may stand in the same place, so the parser has to try both.
const CONTEXTUAL = [
  'open', 'module', 'record', 'sealed', 'yield',
  'implementation', 'receiver', 'reified', 'generic', 'signature', 'bind',
];

// JLS 3.9, but for those that are rules of their own.
const KEYWORDS = `
  abstract assert break byte case catch char class continue default do double else enum extends final finally float
  for if implements import instanceof int interface long native new package private protected public return short
  static strictfp switch synchronized throw throws transient try volatile while`.trim().split(/\s+/);

/** Lets a contextual word stand wherever `rule` takes an identifier. */
const admitContextualWords = ($, rule) => rewrite(rule, part => {
  if (is(part, $.identifier)) return choice(part, $._reserved_identifier);
  if (is(part, alias($.identifier, $.type_identifier))) return choice(part, $._reserved_type_identifier);
  return undefined;
});

const names = [Java.grammar.rules, ...LAYERS].flatMap(Object.keys);
const layered = Object.fromEntries(names.map(name => [name, ($, inherited) =>
  admitContextualWords($, LAYERS.reduce((rule, layer) => layer[name]?.($, rule) ?? rule, inherited)),
]));

module.exports = grammar(Java, {
  name: 'graft',

  reserved: {
    global: $ => [...KEYWORDS, $.boolean_type, $.void_type, $.this, $.super, $.true, $.false, $.null_literal],
  },

  inline: ($, previous) => [...previous, $._class_type],

  conflicts: ($, previous) => [
    ...previous,

    // A contextual word.
    [$._reserved_identifier, $._reserved_type_identifier],
    [$._reserved_identifier, $._reserved_type_identifier, $.modifiers],
    [$._reserved_identifier, $._reserved_type_identifier, $.implementation_declaration],
    [$._reserved_type_identifier, $.module_declaration, $.module_header],
    ...[
      $.modifiers, $.module_declaration, $.record_declaration, $.yield_statement,
      $.implementation_declaration, $.receiver_block, $.signature_header, $.bind_declaration,
    ].map(rule => [$._reserved_type_identifier, rule]),

    // An annotation.
    [$.modifiers],
    [$.modifiers, $.annotated_type],
    [$.annotated_type, $.formal_parameter, $.receiver_parameter, $.spread_parameter],

    // `m::I` before `(`.
    [$.method_invocation, $.primary_expression],
    [$.method_invocation, $.primary_expression, $._unannotated_type],
    [$.method_invocation, $.field_access],

    // `C<A>` or `G#N` before `.` or `[`.
    [$.field_access, $.method_invocation, $._unannotated_type],
    [$.field_access, $.method_invocation, $._unannotated_type, $.scoped_type_identifier],
    [$.field_access, $.method_invocation, $.scoped_type_identifier],
    [$.field_access, $.scoped_type_identifier],
    [$.method_invocation, $.scoped_type_identifier],
    [$.implementation_selector, $._unannotated_type],

    // A comma after `throws E` in a `with` clause.
    [$._with_throws],
  ],

  rules: {
    ...layered,

    _reserved_identifier: $ => alias(choice(...CONTEXTUAL), $.identifier),

    // `record R() {}` declares a record, not a method that returns a `record`.
    _reserved_type_identifier: $ => prec.dynamic(-1, alias(choice(...CONTEXTUAL), $.type_identifier)),
  },
});
