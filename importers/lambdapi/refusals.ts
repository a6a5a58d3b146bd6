/** The errors for what is Lambdapi, but lies outside the subset that is read. */
import { InputError, type Place } from "../../graph/problem.ts";

export const TRACE_ADVICE = 'Run "proofmill trace lambdapi <package folder> --out <dir>", and convert that folder';

/** For a form that Lambdapi's elaboration does away with. */
export function unelaborated(what: string, place: Place): InputError {
  return unsupported(what, TRACE_ADVICE, place);
}

export function unsupported(what: string, advice: string, place: Place): InputError {
  return new InputError(`${what} are not supported: only explicit Lambdapi is read. ${advice}`, place);
}
