// A run's numbers, as packed in views/trace.py.

const COLUMNS = ["value", "residual", "length", "shift", "condition", "order"];
// Tables show no more coordinates than this.
export const SHOWN_COORDINATES = 6;
const unpacked = new WeakMap();

/** A row for the start and for each step: its point, and the columns above. */
export function rowsOf(run) {
  if (!unpacked.has(run)) {
    const [numbers, stride] = [new Float64Array(run.rows), run.width + COLUMNS.length];
    const rows = Array.from({ length: run.steps + 1 }, (_, step) => {
      const row = { point: Array.from(numbers.subarray(step * stride, step * stride + run.width)) };
      COLUMNS.forEach((name, position) => (row[name] = numbers[step * stride + run.width + position]));
      return row;
    });
    unpacked.set(run, rows);
  }
  return unpacked.get(run);
}

/** The step on show. No choice means the whole run. */
export function shownStep(choice, run) {
  return choice === "" || choice === undefined ? run.steps : Math.min(Number(choice), run.steps);
}
