/** Articles as expressions: each function gives the lines that leave its object on the stack. */
export const run = (command, ...operands) => `${operands.join("")}${command}\n`;
export const name = (text) => `"${text}"\n`;
export const list = (...items) => items.reduceRight((tail, head) => run("cons", head, tail), run("nil"));
export const type = (operator, ...operands) => run("opType", run("typeOp", name(operator)), list(...operands));
export const [BOOL, A] = [type("bool"), run("varType", name("A"))];
export const fun = (...types) => types.reduceRight((range, domain) => type("->", domain, range));
export const variable = (text, its = BOOL) => run("var", name(text), its);
export const free = (text, its = BOOL) => run("varTerm", variable(text, its));
export const constant = (text, its = BOOL) => run("constTerm", run("const", name(text)), its);
export const app = (...terms) => terms.reduce((operator, operand) => run("appTerm", operator, operand));
export const lambda = (bound, body) => run("absTerm", bound, body);
export const equal = (left, right, its = BOOL) => app(constant("=", fun(its, its, BOOL)), left, right);
export const axiom = (conclusion, ...hypotheses) => run("axiom", list(...hypotheses), conclusion);
export const thm = (theorem, conclusion, ...hypotheses) => run("thm", theorem, list(...hypotheses), conclusion);
export const article = (...parts) => `6\nversion\n${parts.join("")}`;
/** Stores what the commands before it have left on the stack, under these keys from the bottom up. */
export const store = (...keys) =>
  keys
    .toReversed()
    .map((key) => `${key}\ndef\npop\n`)
    .join("");
export const take = (key) => `${key}\nremove\n`;
