/**
 * A primitive string is any bytes. A term holds it between quotes, with `\` and two hexadecimal digits for each byte that is not
 * printable ASCII, and for `"` and `\` themselves. So each string has one spelling.
 */

/** Each character of `bytes` is one byte. */
export function spellString(bytes: string): string {
  return `"${bytes.replace(/[^ !#-[\]-~]/g, (byte) => `\\${byte.charCodeAt(0).toString(16).padStart(2, "0")}`)}"`;
}

/** The inverse of `spellString`. It gives nothing for a text that is no such spelling. */
export function bytesOfString(spelling: string): string | undefined {
  const bytes = spelling
    .slice(1, -1)
    .replace(/\\([\da-f]{2})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
  return /^[ -~]*$/.test(spelling) && spellString(bytes) === spelling ? bytes : undefined;
}
