/** The table in which a session's database tells how its build ended, and which heaps it read and wrote. */
import type { Build, BundleLayout, Row } from "../importer.ts";

/** The lines `<digest> <name>` of a column. Releases before Isabelle2023 give no names. */
export function digestsIn(column: unknown): { readonly id: string; readonly name: string | undefined }[] {
  const lines = String(column ?? "").matchAll(/^(?:\w+:)?([\da-f]{40,})(?: (.+))?$/gm);
  return [...lines].map(([, id, name]) => ({ id: id!, name }));
}

/** A build is known by the hash of the heap that it has written. */
function read(row: Row): Build {
  const name = String(row.session_name);
  const errors = row.errors instanceof Uint8Array ? row.errors : new Uint8Array();
  return {
    name,
    id: digestsIn(row.output_heap)[0]?.id,
    // What Pure has read is the ML system, and no session.
    ancestors: name === "Pure" ? [] : digestsIn(row.input_heaps).reverse(),
    ...(row.return_code !== 0 && { errors }),
  };
}

export const SESSION_INFO: BundleLayout["builds"] = {
  table: "isabelle_session_info",
  columns: ["session_name", "input_heaps", "output_heap", "return_code", "errors"],
  read,
};
