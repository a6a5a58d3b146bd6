/**
 * Recognises STT∀ ("Sharing a Library between Proof Assistants: Reaching out to the HOL Family", section 2) in λΠ. Its symbols have
 * other names in the paper than in Logipedia, and a library may add symbols of the same types. So they are known by their rewrite rules.
 */
import { APPLICATION, NONE, SYMBOL, type Term, Terms, VARIABLE } from "../../graph/terms.ts";
import { type Constant, findConstant, type Rule, type Theory } from "../../graph/theory.ts";
import { LOGICS } from "../../graph/uri.ts";
import { RoleMatcher } from "../lambda-pi/role-matching.ts";
import { isTransparent, LAMBDA_PI, LambdaPi } from "../lambda-pi/syntax.ts";

/** The symbols by their names in Logipedia. Only `eta` may be missing: `eta a` is short for `etap (p a)`. */
export type Role = "type" | "ptype" | "p" | "arrow" | "bool" | "etap" | "eta" | "forallK" | "eps" | "impl" | "forall" | "forallP";

interface Recognised {
  readonly roles: ReadonlyMap<string, Role>;
  /** The theory's rules that are the signature's. */
  readonly rules: ReadonlySet<Rule>;
}

const NOT_RECOGNISED: Recognised = { roles: new Map(), rules: new Set() };
const known = new WeakMap<Theory, Recognised>();

/** The roles of a theory's constants. It is empty unless the theory declares the whole signature, with all its rules. */
export function rolesIn(theory: Theory): ReadonlyMap<string, Role> {
  return recognised(theory).roles;
}

export function isSignatureRule(theory: Theory, rule: Rule): boolean {
  return recognised(theory).rules.has(rule);
}

function recognised(theory: Theory): Recognised {
  if (!known.has(theory)) known.set(theory, recognise(theory));
  return known.get(theory)!;
}

/** The signature, without `eta`. */
const SIGNATURE = ((): Theory => {
  const uri = `${LOGICS}?STTforall`;
  const terms = new Terms();
  const logic = new LambdaPi(terms);
  const own = (role: Role, ...operands: Term[]): Term => terms.apply(terms.symbol(uri, role), operands);
  const to = (domain: Term, body: Term): Term => logic.product("x", domain, body);
  const at = (index: number): Term => terms.variable(index);
  const eta = (type: Term): Term => own("etap", own("p", type));
  const type = own("type");
  const ptype = own("ptype");
  const proposition = eta(own("bool"));
  /** `f x`, under the binder of `x`, where `f` is a rule's last variable. */
  const fx = terms.application(at(1), at(0));
  const constant = (name: Role, declared: Term): Constant => ({
    kind: "constant",
    name,
    type: declared,
    definiens: NONE,
    opaque: false,
    attributes: [],
  });
  const rule = (left: Term, right: Term): Rule => ({ kind: "rule", name: "", variables: [], left, right, joined: false });
  const declarations = [
    constant("type", logic.type),
    constant("ptype", logic.type),
    constant("p", to(type, ptype)),
    constant("arrow", to(type, to(type, type))),
    constant("bool", type),
    constant("etap", to(ptype, logic.type)),
    constant("forallK", to(to(type, ptype), ptype)),
    constant("eps", to(proposition, logic.type)),
    constant("impl", to(proposition, to(proposition, proposition))),
    constant("forall", to(type, to(to(eta(at(0)), proposition), proposition))),
    constant("forallP", to(to(type, proposition), proposition)),
    // eta (arrow a b) --> eta a -> eta b
    rule(eta(own("arrow", at(1), at(0))), to(eta(at(1)), eta(at(1)))),
    // etap (forallK f) --> x : type -> etap (f x)
    rule(own("etap", own("forallK", at(0))), to(type, own("etap", fx))),
    // eps (impl a b) --> eps a -> eps b
    rule(own("eps", own("impl", at(1), at(0))), to(own("eps", at(1)), own("eps", at(1)))),
    // eps (forall a f) --> x : eta a -> eps (f x)
    rule(own("eps", own("forall", at(1), at(0))), to(eta(at(1)), own("eps", fx))),
    // eps (forallP f) --> x : type -> eps (f x)
    rule(own("eps", own("forallP", at(0))), to(type, own("eps", fx))),
  ];
  return { uri, meta: LAMBDA_PI, terms, declarations };
})();

/** A symbol `short` that a definition or a rule makes stand for `x => outer (inner x)`. It is `eta` if those are `etap` and `p`. */
interface Abbreviation {
  readonly short: Term;
  readonly outer: Term;
  readonly inner: Term;
  /** The rule that says so, unless it is a definition. */
  readonly rule: Rule | undefined;
}

function recognise(theory: Theory): Recognised {
  const { terms, declarations } = theory;
  if (!declarations.some(({ kind }) => kind === "rule")) return NOT_RECOGNISED;
  for (const eta of [...abbreviationsIn(theory), undefined]) {
    const found = new RoleMatcher(SIGNATURE, theory, { normalise: normaliser(theory, eta) }).castByRules();
    if (found === undefined) continue;
    const roles = new Map([...found.casting].map(([role, name]) => [name, role as Role]));
    if (eta === undefined) return { roles, rules: new Set(found.rules) };
    const roleOf = (symbol: Term): Role | undefined => roles.get(terms.symbolName(symbol).name);
    if (roleOf(eta.outer) !== "etap" || roleOf(eta.inner) !== "p" || roleOf(eta.short) !== undefined) continue;
    roles.set(terms.symbolName(eta.short).name, "eta");
    return { roles, rules: new Set(eta.rule === undefined ? found.rules : [...found.rules, eta.rule]) };
  }
  return NOT_RECOGNISED;
}

/**
 * A function that brings the head of a term into the signature's form. It unfolds `eta a`, and a name that the theory has defined for a
 * type such as `eta bool`. It contracts `x => f x` where `f` is a variable, as a rule may write its pattern so.
 */
function normaliser(theory: Theory, eta: Abbreviation | undefined): (term: Term) => Term {
  const { terms, uri } = theory;
  const logic = new LambdaPi(terms);
  const unfolded = (term: Term): Term => {
    if (terms.shape(term) !== SYMBOL || terms.symbolName(term).module !== uri) return term;
    const constant = findConstant(theory, terms.symbolName(term).name);
    return constant !== undefined && isTransparent(constant) ? constant.definiens : term;
  };
  return (given) => {
    const term = unfolded(given);
    if (terms.shape(term) === APPLICATION && terms.operator(term) === eta?.short)
      return terms.application(eta.outer, terms.application(eta.inner, terms.argument(term)));
    const body = logic.isAbstraction(term) ? terms.body(term) : NONE;
    if (terms.shape(body) !== APPLICATION || terms.argument(body) !== terms.variable(0)) return term;
    const operator = terms.operator(body);
    const isOuter = terms.shape(operator) === VARIABLE && terms.variableIndex(operator) > 0;
    return isOuter ? terms.variable(terms.variableIndex(operator) - 1) : term;
  };
}

/** The candidates for `eta`: the abbreviations among a theory's own symbols whose results are types. */
function abbreviationsIn(theory: Theory): Abbreviation[] {
  const { terms, uri, declarations } = theory;
  const logic = new LambdaPi(terms);
  const isOwn = (term: Term): boolean => terms.shape(term) === SYMBOL && terms.symbolName(term).module === uri;
  const isFamily = (symbol: Term): boolean => {
    const type = findConstant(theory, terms.symbolName(symbol).name)?.type ?? NONE;
    return logic.isProduct(type) && terms.body(type) === logic.type;
  };
  /** Reads `short x = outer (inner x)`, or `short = x => outer (inner x)`. */
  const abbreviation = (left: Term, right: Term, rule?: Rule): Abbreviation[] => {
    const isApplied = terms.shape(left) === APPLICATION;
    if (!isApplied && !logic.isAbstraction(right)) return [];
    const short = isApplied ? terms.operator(left) : left;
    const x = isApplied ? terms.argument(left) : terms.variable(0);
    const long = isApplied ? right : terms.body(right);
    if (terms.shape(x) !== VARIABLE || terms.shape(long) !== APPLICATION) return [];
    const outer = terms.operator(long);
    const operand = terms.argument(long);
    if (terms.shape(operand) !== APPLICATION || terms.argument(operand) !== x) return [];
    const inner = terms.operator(operand);
    return [short, outer, inner].every(isOwn) && isFamily(outer) ? [{ short, outer, inner, rule }] : [];
  };
  return declarations.flatMap((each) => {
    if (each.kind === "rule") return [...abbreviation(each.left, each.right, each), ...abbreviation(each.right, each.left, each)];
    return each.kind === "constant" && isTransparent(each) ? abbreviation(terms.symbol(uri, each.name), each.definiens) : [];
  });
}
