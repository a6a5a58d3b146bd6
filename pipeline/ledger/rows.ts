/** A relation on numbered things as one array: where each thing's row starts, and then the rows. */

export function packRows(rows: readonly (readonly number[] | undefined)[]): Int32Array {
  const packed = new Int32Array(rows.length + 1 + rows.reduce((sum, row) => sum + (row?.length ?? 0), 0));
  let at = rows.length + 1;
  for (let node = 0; node < rows.length; node++) {
    packed[node] = at;
    packed.set(rows[node] ?? [], at);
    at += rows[node]?.length ?? 0;
  }
  packed[rows.length] = at;
  return packed;
}

export function rowOf(packed: Int32Array, index: number): Int32Array {
  return packed.subarray(packed[index], packed[index + 1]);
}

export function bytesOf(integers: Int32Array): Uint8Array {
  return new Uint8Array(integers.buffer, integers.byteOffset, integers.byteLength);
}

export function integersOf(bytes: Uint8Array): Int32Array {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : Uint8Array.from(bytes);
  return new Int32Array(aligned.buffer, aligned.byteOffset, aligned.byteLength / 4);
}
