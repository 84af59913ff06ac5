// Edits inherited rules, which are JSON trees. An edit that finds nothing to change throws, so that a new
// version of tree-sitter-java cannot silently undo one.

/** Rebuilds `rule` from the top down. Where `visit` returns a rule, that takes the place of the part. */
function rewrite(rule, visit) {
  const changed = visit(rule);
  if (changed) return changed;
  if (rule.members) return { ...rule, members: rule.members.map(member => rewrite(member, visit)) };
  if (rule.content) return { ...rule, content: rewrite(rule.content, visit) };
  return rule;
}

/** Whether `rule` is `target`: a token's text, or a rule built with the DSL. */
function is(rule, target) {
  if (typeof target === 'string') return rule.type === 'STRING' && rule.value === target;
  const keys = ['type', 'name', 'value', 'content', 'members'];
  return JSON.stringify(rule, keys) === JSON.stringify(target, keys);
}

function replace(rule, target, replacement) {
  let found = false;
  const result = rewrite(rule, part => {
    if (!is(part, target)) return undefined;
    found = true;
    return replacement;
  });
  if (!found) throw new Error(`the inherited rule has no ${JSON.stringify(target)}`);
  return result;
}

const before = (rule, target, ...parts) => replace(rule, target, seq(...parts, target));
const after = (rule, target, ...parts) => replace(rule, target, seq(target, ...parts));
const or = (rule, target, ...parts) => replace(rule, target, choice(target, ...parts));

const separated = (separator, rule) => seq(rule, repeat(seq(separator, rule)));

module.exports = { rewrite, is, replace, before, after, or, separated };
