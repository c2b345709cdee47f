/** vector[indices[k]] += factor × values[k] for from ≤ k < to. A solve spends much of its time here. */
export function scatter(
  vector: Float64Array,
  factor: number,
  indices: Int32Array,
  values: Float64Array,
  from: number,
  to: number,
): void {
  let k = from;
  for (; k + 3 < to; k += 4) {
    vector[indices[k]] += factor * values[k];
    vector[indices[k + 1]] += factor * values[k + 1];
    vector[indices[k + 2]] += factor * values[k + 2];
    vector[indices[k + 3]] += factor * values[k + 3];
  }
  for (; k < to; k++) vector[indices[k]] += factor * values[k];
}
