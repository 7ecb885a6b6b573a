/** √(|E₁|² + |E₂|²) for each four numbers. */
export function totalAmplitudes(fields: Float32Array | Float64Array): Float64Array {
  const totals = new Float64Array(fields.length / 4);
  for (let i = 0, at = 0; i < totals.length; i++, at += 4) {
    totals[i] = Math.sqrt(fields[at] ** 2 + fields[at + 1] ** 2 + fields[at + 2] ** 2 + fields[at + 3] ** 2);
  }
  return totals;
}
